package cellfarm.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Browser;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Files are dropped on the page, a real worker analyses them, and the pages show what it found. */
class HistoryPagesTest {
    private static final int CYCLES = 12;

    @Test
    void droppedFilesBecomeACellsCyclesLifeAndSpectrum(@TempDir Path folder) throws IOException {
        Needs.time();
        try (Browser browser = new Browser();
                LiveFarm farm = new LiveFarm(folder, 1)) {
            browser.signIn(farm.url, farm.token);
            browser.go("import", "Import");
            drop(browser, "cycles.csv", fadingCycles());
            browser.awaitText(".transfer", "Give the cell's id first");
            browser.type("[name=cell]", "old-1");
            browser.awaitText("main", "A new cell");
            browser.choose("[name=cell_type]", "nmc-20ah");
            browser.press(".transfer", "Try again");
            browser.awaitText(".transfer", "Imported");
            assertThat(browser.text(".transfer [data-tone=caution]"))
                    .as("the warning for the broken row")
                    .contains("line");
            drop(browser, "spectrum.csv", oneArc());
            browser.awaitText(".transfer", "1 spectrum");
            drop(browser, "notes.txt", "nothing of use");
            browser.awaitText(".transfer", "name the columns with “Time column”");
            browser.screenshot("import");
            Eventually.until(
                    "all is analysed",
                    () -> farm.client.connection.get("jobs").path("waiting").asInt() == 0);

            browser.press("[aria-label='cycles.csv']", "Run 1");
            browser.press(".tabs", "Cycles");
            browser.awaitText(".legend", "Cycle " + CYCLES);
            browser.await("[aria-label='Cycles to overlay']").sendKeys("2-3", Keys.ENTER);
            Eventually.until(
                    "both directions of two cycles are drawn",
                    () -> browser.all("[aria-label='dQ/dV, by cycle'] .line").size() == 4);
            browser.screenshot("cycles");

            browser.go("cells/old-1", "old-1");
            browser.awaitText(".stats", "90 % interval");
            browser.awaitText(".legend", "Forecast end of life");
            browser.screenshot("cell");
            browser.press(".tabs", "Impedance");
            browser.awaitText("[aria-label='Kramers-Kronig test']", "Valid");
            assertThat(browser.text("[aria-label='Circuit fit']")).containsPattern("R0\\s+2\\.00");
            assertThat(browser.text("[aria-label='Relaxation times']")).contains("3.0 mΩ at 10 ms");

            browser.go("cells", "Cells");
            browser.press("main", "Register cells");
            browser.type("[name=ids]", "new-1\nnew-2\n");
            browser.choose("[name=cell_type]", "nmc-20ah");
            browser.press("dialog", "Register");
            browser.awaitText("tbody", "new-2");
            browser.await("[aria-label='Select old-1']").click();
            browser.await("[aria-label='Select new-2']").click();
            browser.press(".chosen", "Compare");
            browser.await("[aria-label='Nyquist plot'] .dot");
            assertThat(browser.text("tbody")).contains("old-1", "new-2");
            assertThat(browser.errors()).isEmpty();
        }
    }

    private static void drop(Browser browser, String name, String text) {
        browser.driver().executeScript("""
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([arguments[2]], arguments[1]));
                arguments[0].dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));""", browser.await(".drop"), name, text);
    }

    /** At 10 A, losing about 1 % a cycle, with one row that is cut off. */
    private static String fadingCycles() {
        StringBuilder csv = new StringBuilder("Time (s),Voltage (V),Current (A)\n");
        double timeS = 0;
        for (int half = 0; half < 2 * CYCLES; half++) {
            boolean charging = half % 2 == 0;
            double stepS = (20 - 0.1 * half + 0.01 * Math.sin(half)) * 360 / 200;
            for (int row = 0; row <= 200; row++) {
                double soc = charging ? row / 200.0 : 1 - row / 200.0;
                timeS += row == 0 ? 0.1 : stepS;
                double voltageV = 3 + 1.15 * soc + 0.1 * Math.sin(2 * Math.PI * soc);
                csv.append(String.format(Locale.ROOT, "%.1f,%.4f,%d\n", timeS, voltageV, charging ? 10 : -10));
            }
        }
        return csv.append(String.format(Locale.ROOT, "%.1f,3.0", timeS + 1)).toString();
    }

    /** 2 mΩ, then 3 mΩ with a time constant of 10 ms. */
    private static String oneArc() {
        StringBuilder csv = new StringBuilder("Frequency / Hz,Real Impedance / ohm,Imaginary Impedance / ohm\n");
        for (int point = 0; point <= 30; point++) {
            double frequencyHz = Math.pow(10, point / 6.0 - 1);
            double turn = 2 * Math.PI * frequencyHz * 0.01;
            double arcOhm = 0.003 / (1 + turn * turn);
            csv.append(String.format(Locale.ROOT, "%.5g,%.5g,%.5g\n", frequencyHz, 0.002 + arcOhm, -turn * arcOhm));
        }
        return csv.toString();
    }
}
