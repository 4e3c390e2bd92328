package cellfarm.orchestrator.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveTopicsTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            '#',                                 true,  true
            cellfarm/#,                          true,  true
            +/+/+/+/+,                           true,  true
            cellfarm/v1/channels/ch1/#,          true,  false
            cellfarm/v1/channels/ch1/live/#,     true,  false
            cellfarm/v1/channels/ch1/live,       true,  false
            cellfarm/v1/channels/ch1/live/+,     false, false
            cellfarm/v1/channels/ch1/commands,   false, false
            cellfarm/v1/agents/#,                false, false
            cellfarm/#/live,                     false, false
            cellfarm/v1/channels/+,              false, false
            cellfarm/v1/channels/ch+/live,       false, false
            '',                                  false, false
            """)
    void filtersMatchAsMqttSays(String filter, boolean hasFirst, boolean hasSecond) {
        LiveTopics topics = new LiveTopics();

        assertThat(topics.add(filter)).isEqualTo(hasFirst);
        assertThat(topics.includes("ch1")).isEqualTo(hasFirst);
        assertThat(topics.includes("ch2")).isEqualTo(hasSecond);

        topics.remove(filter);
        assertThat(topics.includes("ch1")).isFalse();
    }
}
