//go:build js

package browser

import "syscall/js"

// Download hands the user a file.
func Download(name string, data []byte) { host().Call("download", name, toArray(data)) }

// Remember notes a value for this tab's next load, if storage has room.
func Remember(key, value string) { host().Call("remember", key, value) }

// Recall returns what this tab remembers under a key, or "".
func Recall(key string) string {
	if value := js.Global().Get("sessionStorage").Call("getItem", key); value.Truthy() {
		return value.String()
	}
	return ""
}

// AssetAddress returns where this version of the site has one of its files.
func AssetAddress(name string) string { return host().Get("assets").Get(name).String() }

// Installation tells how far the page is kept for offline use ("installing",
// "ready" or "unavailable"), and whether a new version waits. The window gets
// an "installation" event when either changes.
func Installation() (offline string, update bool) {
	return host().Get("offline").String(), host().Get("update").Bool()
}

// Persist asks the browser, once, not to evict what the page stores.
func Persist() { host().Call("persist") }

// MayEvict tells whether the browser refused Persist. The window gets an
// "installation" event with its answer.
func MayEvict() bool { return host().Get("persistence").String() == "refused" }

// Reload loads the page again, in the new version if one waits.
func Reload() { host().Call("reload") }
