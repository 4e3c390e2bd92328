package cellfarm.core.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.units.Dimension;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class YamlNodeTest {
    @Test
    void scalarsStayTextUntilAskedFor() {
        YamlNode root = YamlNode.parse("f", "id: 007\nflag: no\nlimit: 4150 mV\nblank:\nitems:\n  - 0,5\n");
        assertThat(root.required("id").text()).isEqualTo("007");
        assertThat(root.required("id").integer(0, 9)).isEqualTo(7);
        assertThat(root.required("flag").text()).isEqualTo("no");
        assertThat(root.required("flag").bool()).isFalse();
        assertThat(root.required("limit").quantity(Dimension.VOLTAGE).value()).isEqualTo(4.15);
        assertThat(root.optional("blank")).isEmpty();
        assertThat(root.required("items").list().get(0).number()).isEqualTo(0.5);
        assertThat(root.required("items").list().get(0).line()).isEqualTo(6);
    }

    @Test
    void noBreakSpacesAreSpaces() {
        assertThat(YamlNode.parse("f", "a:\n  b: 1".replace(' ', (char) 0xA0))
                        .required("a")
                        .required("b")
                        .number())
                .isEqualTo(1);
    }

    @Test
    void mergedKeysYieldToTheMapsOwn() {
        YamlNode merged =
                YamlNode.parse("f", "a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}").required("b");
        assertThat(merged.required("x").text() + merged.required("y").text()).isEqualTo("13");
    }

    @Test
    void unknownKeysGetTheNearestKnownOne() {
        assertThatThrownBy(() -> YamlNode.parse("f", "nmae: a\nzzz:\n  - 1").allowOnly("name", "steps"))
                .hasMessageContainingAll("line 1: Unknown key 'nmae'. Did you mean 'name'?", "line 2", "name, steps");
    }

    @Test
    void refusesWhatIsMalformedOrTooLarge() {
        refused("", "empty");
        refused("a: 1\nb: 2\na: 3", "line 3: 'a' is already given on line 1");
        refused("a:\n\t- 1", "line 2: This is not valid YAML: it has a tab");
        refused("[".repeat(10_000), "Nesting");
        refused("#".repeat(1_000_001), "limit");
        refused("&a [*a]", "levels");
        refused("[&a " + "x".repeat(400_000) + ", *a, *a]", "aliases written out");
        StringBuilder doubling = new StringBuilder("- &a0 [x, x]\n");
        for (int i = 1; i < 30; i++) {
            doubling.append("- &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n");
        }
        refused(doubling.toString(), "100000 values");
    }

    @Property(seed = "1")
    void anyTextGivesANodeOrAMessage(
            @ForAll
                    @StringLength(max = 12)
                    @Chars({'a', ':', ' ', '\n', '-', '[', ']', '{', '}', '&', '*', '!', '"', '\\', '?', '<', '%', '|'})
                    String text) {
        try {
            assertThat(YamlNode.parse("f", text).line()).isPositive();
        } catch (BadInputException e) {
            assertThat(e.problems()).isNotEmpty();
        }
    }

    private static void refused(String text, String message) {
        assertThatThrownBy(() -> YamlNode.parse("f", text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
