package cellfarm.orchestrator.cluster;

import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import com.hazelcast.nio.serialization.IdentifiedDataSerializable;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;

/** Text for another member, as a task that hands it over there. */
final class Parcel implements Runnable, IdentifiedDataSerializable {
    static final int FACTORY_ID = 1;

    private final Consumer<String> receiver;
    private String text;

    Parcel(String text, Consumer<String> receiver) {
        this.text = text;
        this.receiver = receiver;
    }

    @Override
    public void run() {
        receiver.accept(text);
    }

    @Override
    public int getFactoryId() {
        return FACTORY_ID;
    }

    @Override
    public int getClassId() {
        return 1;
    }

    @Override
    public void writeData(ObjectDataOutput out) throws IOException {
        out.writeString(text);
    }

    @Override
    public void readData(ObjectDataInput in) throws IOException {
        text = Objects.requireNonNullElse(in.readString(), "");
    }
}
