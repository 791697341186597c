//go:build js

package browser

import (
	"cmp"
	"errors"
	"sync"
	"syscall/js"
)

// A Table is a part of the IndexedDB database. It maps strings to bytes.
type Table string

// The tables. Adding one takes a new migration.
const (
	Cache       Table = "cache"       // fits, networks and checkpoints, as the pipeline stores them
	Analyses    Table = "analyses"    // each without its attachments
	Headings    Table = "headings"    // what the list of analyses shows of each
	Attachments Table = "attachments" // the large parts of analyses
)

const databaseName = "dire"

// migrations[v] takes the database from version v to v+1, so their number is
// its version. Users' databases have been through these: only ever append one.
var migrations = []func(upgrade js.Value){
	creating(Cache, Analyses, Headings, Attachments),
}

// creating returns the migration that adds tables, within the upgrade's transaction.
func creating(added ...Table) func(upgrade js.Value) {
	return func(upgrade js.Value) {
		for _, table := range added {
			upgrade.Get("db").Call("createObjectStore", string(table))
		}
	}
}

var tables = []any{string(Cache), string(Analyses), string(Headings), string(Attachments)}

var connection struct {
	sync.Mutex
	database js.Value
}

func database() (js.Value, error) {
	connection.Lock()
	defer connection.Unlock()
	if connection.database.Truthy() {
		return connection.database, nil
	}
	var request js.Value
	err := catching(func() {
		factory := js.Global().Get("Reflect").Call("get", js.Global(), "indexedDB")
		if factory.Truthy() {
			request = factory.Call("open", databaseName, len(migrations))
		}
	})
	if err != nil {
		return js.Value{}, err
	}
	if !request.Truthy() {
		return js.Value{}, errors.New("IndexedDB is switched off")
	}
	defer Listen(request, "upgradeneeded", func(event js.Value) {
		upgrade := request.Get("transaction")
		for _, migrate := range migrations[event.Get("oldVersion").Int():] {
			if catching(func() { migrate(upgrade) }) != nil {
				_ = catching(func() { upgrade.Call("abort") }) // leaves the old version whole, unless it has aborted itself
				return
			}
		}
	})()
	if err := finished(request, "success", "error"); err != nil {
		if request.Get("error").Get("name").String() == "VersionError" {
			err = errors.New("a newer DIRE has changed it: reload the page while online")
		}
		return js.Value{}, err
	}
	opened := request.Get("result")
	for _, kind := range []string{"versionchange", "close"} {
		Listen(opened, kind, func(js.Value) {
			opened.Call("close")
			connection.database = js.Undefined()
		})
	}
	connection.database = opened
	return opened, nil
}

// finished waits for one of two events, and returns the target's error after the second.
func finished(target js.Value, success, failure string) error {
	outcome := make(chan error, 1)
	defer Listen(target, success, func(js.Value) { outcome <- nil })()
	defer Listen(target, failure, func(js.Value) { outcome <- errorOf(target.Get("error")) })()
	return <-outcome
}

// A Transaction reads and changes tables, all or nothing.
type Transaction struct {
	transaction js.Value
	err         error
}

// Transact runs work, which may wait for nothing but the transaction's own
// methods, and commits unless it or one of them failed.
func Transact(work func(*Transaction) error) error {
	db, err := database()
	if err != nil {
		return err
	}
	var t Transaction
	if err := catching(func() { t.transaction = db.Call("transaction", tables, "readwrite") }); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- finished(t.transaction, "complete", "abort") }()
	if err := errors.Join(work(&t), t.err); err != nil {
		_ = catching(func() { t.transaction.Call("abort") }) // it may have aborted itself
		return cmp.Or(err, <-ended)
	}
	return <-ended
}

func (t *Transaction) request(table Table, method string, args ...any) js.Value {
	var request js.Value
	if t.err == nil {
		t.err = catching(func() { request = t.transaction.Call("objectStore", string(table)).Call(method, args...) })
	}
	if t.err == nil {
		t.err = finished(request, "success", "error")
	}
	if t.err != nil {
		return js.Undefined()
	}
	return request.Get("result")
}

// Get returns a key's value, if it has one.
func (t *Transaction) Get(table Table, key string) ([]byte, bool) {
	value := t.request(table, "get", key)
	if !value.InstanceOf(js.Global().Get("Uint8Array")) {
		return nil, false
	}
	return toBytes(value), true
}

// Keys lists the keys that start with prefix.
func (t *Transaction) Keys(table Table, prefix string) []string {
	found := t.request(table, "getAllKeys", startingWith(prefix))
	if !found.Truthy() {
		return nil
	}
	keys := make([]string, found.Length())
	for i := range keys {
		keys[i] = found.Index(i).String()
	}
	return keys
}

// Put sets a key's value.
func (t *Transaction) Put(table Table, key string, value []byte) {
	t.request(table, "put", toArray(value), key)
}

// Delete removes a key.
func (t *Transaction) Delete(table Table, key string) { t.request(table, "delete", key) }

// DeleteAll removes the keys that start with prefix.
func (t *Transaction) DeleteAll(table Table, prefix string) {
	t.request(table, "delete", startingWith(prefix))
}

func startingWith(prefix string) js.Value {
	return js.Global().Get("IDBKeyRange").Call("bound", prefix, prefix+"\uffff")
}
