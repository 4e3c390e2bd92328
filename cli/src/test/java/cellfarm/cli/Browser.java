package cellfarm.cli;

import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.ElementNotInteractableException;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. Both programs are named outright, so Selenium never looks for or fetches one. */
public final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    public Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.program("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--window-size=1500,1300",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost");
        if ("root".equals(System.getProperty("user.name"))) {
            // Chromium does not start as root otherwise.
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Needs.program("chromedriver").toFile())
                        .build(),
                options);
    }

    public ChromeDriver driver() {
        return driver;
    }

    /** Waits until something that matches the CSS selector is on the page. */
    public WebElement await(String selector) {
        List<WebElement> found = new ArrayList<>();
        Eventually.until(selector + " is on the page", () -> found.addAll(all(selector)));
        return found.get(0);
    }

    /** Waits until nothing on the page matches. */
    public void awaitNone(String selector) {
        Eventually.until(selector + " has left the page", () -> all(selector).isEmpty());
    }

    /** The text that is shown by everything that matches, read at one moment. */
    public String text(String selector) {
        return String.valueOf(driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(found => found.innerText).join('\\n')",
                selector));
    }

    public String awaitText(String selector, String wanted) {
        String[] seen = {""};
        try {
            Eventually.until(selector + " says '" + wanted + "'", () -> (seen[0] = text(selector)).contains(wanted));
        } catch (AssertionError e) {
            throw new AssertionError(e.getMessage() + "\nThe page says: " + text("body") + "\n" + errors(), e);
        }
        return seen[0];
    }

    /** Clicks the button or link with that label, inside what the selector matches, once it is there. */
    public void press(String within, String label) {
        Eventually.until("'" + label + "' can be pressed in " + within, () -> {
            Object found = driver.executeScript("""
                    const found = [...document.querySelectorAll(`:is(${arguments[0]}) :is(button, a, summary)`)]
                      .find(control => [control.ariaLabel, control.textContent.trim()].includes(arguments[1]));
                    found?.scrollIntoView({block: 'center'});
                    return found;""", within, label);
            try {
                if (found instanceof WebElement control) {
                    control.click();
                }
                return found != null;
            } catch (StaleElementReferenceException | ElementNotInteractableException redrawn) {
                return false;
            }
        });
    }

    /** Replaces a field's text. */
    public void type(String selector, String text) {
        await(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
    }

    public void choose(String selector, String value) {
        await(selector + " option[value='" + value + "']").click();
    }

    /** To whatever has the focus. */
    public void keys(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Shows the console's page at that address, and waits for its heading. */
    public void go(String address, String heading) {
        driver.executeScript("""
                const address = '#/' + arguments[0];
                return new Promise(shown => {
                  addEventListener('hashchange', () => shown(), {once: true});
                  location.hash === address ? shown() : location.hash = address;
                });""", address);
        awaitText("h1", heading);
    }

    /** Signs in afresh, by the link, in a window of the usual size. */
    public void signIn(URI farm, String token) {
        driver.get("about:blank");
        resize(1440, 900);
        errors();
        driver.get(farm + "/#token=" + token);
        awaitText("h1", "Rack");
    }

    public void resize(int widthPx, int heightPx) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", widthPx, "height", heightPx, "deviceScaleFactor", 1, "mobile", false));
    }

    public void downloadInto(Path folder) {
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
    }

    public List<WebElement> all(String selector) {
        return driver.findElements(By.cssSelector(selector));
    }

    /** The console's warnings and errors since the last call. */
    public List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
                .map(LogEntry::getMessage)
                .toList();
    }

    /** Saves target/screenshots/NAME.png, to look at. */
    public void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
