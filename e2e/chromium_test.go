package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"sync"
	"testing"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/testkit"
)

// The driver's version must be the one that playwright-go was made for.
const (
	driverVersion = "1.52.0"
	axeVersion    = "4.14.1"
)

// The driver and the browser both end when their pipes close, so a killed test leaves neither behind.
var stopChromium = func() {}

func TestMain(m *testing.M) {
	status := m.Run()
	stopChromium()
	os.Exit(status)
}

// nodeModules installs Playwright's driver and axe once for each user, and returns their folder.
var nodeModules = sync.OnceValues(func() (string, error) {
	// The alias "package" gives node_modules the layout of a Playwright driver's folder.
	return testkit.NodeModules("package@npm:playwright-core@"+driverVersion, "axe-core@"+axeVersion)
})

var chromium = sync.OnceValues(func() (playwright.Browser, error) {
	path, err := chromiumPath()
	if err != nil {
		return nil, err
	}
	node, err := firstProgram("node")
	if err != nil {
		return nil, err
	}
	modules, err := nodeModules()
	if err != nil {
		return nil, err
	}
	if err := os.Setenv("PLAYWRIGHT_NODEJS_PATH", node); err != nil {
		return nil, err
	}
	driver, err := playwright.Run(&playwright.RunOptions{DriverDirectory: modules})
	if err != nil {
		return nil, err
	}
	browser, err := driver.Chromium.Launch(playwright.BrowserTypeLaunchOptions{
		ExecutablePath: &path,
		Args:           chromiumArgs,
	})
	stopChromium = func() {
		if browser != nil {
			_ = browser.Close()
		}
		_ = driver.Stop()
	}
	return browser, err
})

var chromiumArgs = []string{"--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"}

func chromiumPath() (string, error) {
	return firstProgram(os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
}

func firstProgram(names ...string) (string, error) {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("none of %q is installed: scripts/test installs what the tests need", names)
}
