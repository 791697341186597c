// Package e2e tests the built binary and its page in real browsers. The tests
// carry the build tag "browser"; `make test-browser` builds and runs them.
package e2e
