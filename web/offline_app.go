package web

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"path"
	"slices"
	"sync"

	"github.com/labstack/echo/v4"

	"example.com/irs/views"
)

// appFolders is the folders of web/assets that the offline app's scripts are in.
var appFolders = []string{"offline", "onepage", "evaluator", "form"}

// incidentScript imports from those folders, so it is served as part of the app. The browser can then keep its imports too.
const incidentScript = "incident.js"

// appFiles names everything in web/assets that a device stores.
var appFiles = sync.OnceValue(func() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(assets())), func(name string) bool {
		return name != "irs.css" && name != "icon.svg" && name != incidentScript && !slices.Contains(appFolders, path.Dir(name))
	})
})

// appVersion changes with any part of the stored app. It is the fingerprint of all its files, so that
// a module's relative imports stay within one version, and can be kept.
var appVersion = sync.OnceValue(func() string {
	sum := sha256.New()
	for _, name := range appFiles() {
		sum.Write([]byte(assetURL(name)))
	}
	sum.Write(offlinePage(func(name string) string { return name }))
	return fmt.Sprintf("%x", sum.Sum(nil)[:6])
})

func appAssetURL(name string) string { return "/assets/" + appVersion() + "/" + name }

// pageAssetURL returns the address by which a page asks for a file.
func pageAssetURL(name string) string {
	if path.Ext(name) == ".js" && slices.Contains(appFiles(), name) {
		return appAssetURL(name)
	}
	return assetURL(name)
}

// offlinePage is the same for everybody, so a device may keep it whoever signs in.
func offlinePage(asset func(string) string) []byte {
	var page bytes.Buffer
	_ = views.WriteOfflinePage(&page, asset) // a buffer cannot fail
	return page.Bytes()
}

func serveOfflineApp(c echo.Context) error {
	return c.HTMLBlob(http.StatusOK, offlinePage(appAssetURL))
}

// serveWorker puts the version and its files at the head of the script, so that the browser sees each upgrade as a new worker.
func serveWorker(c echo.Context) error {
	app, err := json.Marshal(struct {
		Version string   `json:"version"`
		Files   []string `json:"files"`
	}{appVersion(), appFiles()})
	if err != nil {
		return err
	}
	script := assets()["service-worker.js"]
	return c.Blob(http.StatusOK, script.mediaType, fmt.Appendf(nil, "self.storedApp = %s;\n%s", app, script.content))
}

const manifest = `{
  "id": "/", "name": "Incident Recording System", "short_name": "IRS", "lang": "en-GB",
  "start_url": "/", "scope": "/", "display": "standalone", "background_color": "#ffffff", "theme_color": "#14283c",
  "icons": [
    {"src": "/icons/192.png", "sizes": "192x192", "type": "image/png"},
    {"src": "/icons/512.png", "sizes": "512x512", "type": "image/png"},
    {"src": "/icons/512.png", "sizes": "512x512", "type": "image/png", "purpose": "maskable"}
  ]
}`

func serveManifest(c echo.Context) error {
	return c.Blob(http.StatusOK, "application/manifest+json", []byte(manifest))
}
