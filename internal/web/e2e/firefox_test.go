//go:build browser

package e2e

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestFirefoxInfersOffline(t *testing.T) {
	s, u := serve(t), user{t, startFirefox(t)}
	u.visit(s.url)
	u.read("#offline", "Ready to work offline")
	s.stop()
	u.reload()

	file := archSeries(t)
	u.fill("select#model", "arch")
	u.upload(file)
	u.fill("#summary", "direnet")
	u.fill("#grid", "5")
	u.click("#fresh")
	got := u.infer()
	u.contains("the joint figure", u.figureText("posterior-joint"), "theta1", "theta2")
	want := parseResult(t, dire(t, "infer", "--model", "arch", "--summary", "direnet", "--grid", "5", "--fresh", "--json", file))
	agree(t, got, want)

	u.saved("arch on arch.csv")
	u.reload()
	agree(t, u.posterior(), want)

	u.fill("select#model", "own")
	u.fill("#model-file", strings.Replace(drift, "= rho", "= roh", 1))
	u.read("#mirror .underlined", "roh")
	u.press("Language reference")
	u.read(".manual", "observe")
}

// A marionette drives Firefox over its own protocol: JSON messages, each after
// its length and a colon. Debian packages no other driver for it.
type marionette struct {
	connection net.Conn
	replies    *bufio.Reader
}

func startFirefox(t *testing.T) *marionette {
	t.Helper()
	profile := filepath.Dir(writeFile(t, "user.js", []byte(`user_pref("marionette.port", 0);`)))
	cmd := exec.CommandContext(t.Context(), findBrowser("DIRE_FIREFOX", "firefox-esr", "firefox"),
		"--headless", "--marionette", "--no-remote", "--profile", profile)
	cmd.Env = append(os.Environ(), "HOME="+profile)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = 10 * time.Second
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's end interrupts it

	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		port, err := os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
		if err != nil || len(port) == 0 {
			continue
		}
		connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = connection.Close() })
		m := &marionette{connection, bufio.NewReader(connection)}
		if _, err := m.receive(); err != nil {
			t.Fatal(err)
		}
		if _, err := m.call("NewSession", map[string]string{}); err != nil {
			t.Fatal(err)
		}
		return m
	}
	t.Fatal("Firefox did not start")
	return nil
}

func (m *marionette) receive() ([]byte, error) {
	var length int
	if _, err := fmt.Fscanf(m.replies, "%d:", &length); err != nil {
		return nil, err
	}
	message := make([]byte, length)
	_, err := io.ReadFull(m.replies, message)
	return message, err
}

func (m *marionette) call(command string, parameters map[string]string) (json.RawMessage, error) {
	request, err := json.Marshal([]any{0, 1, "WebDriver:" + command, parameters})
	if err != nil {
		return nil, err
	}
	if err := m.connection.SetDeadline(time.Now().Add(patience)); err != nil {
		return nil, err
	}
	if _, err := fmt.Fprintf(m.connection, "%d:%s", len(request), request); err != nil {
		return nil, err
	}
	message, err := m.receive()
	if err != nil {
		return nil, err
	}
	var (
		kind, id int
		failure  *struct{ Message string }
		result   struct{ Value json.RawMessage }
	)
	if err := json.Unmarshal(message, &[]any{&kind, &id, &failure, &result}); err != nil {
		return nil, err
	}
	if failure != nil {
		return nil, fmt.Errorf("%s: %s", command, failure.Message)
	}
	return result.Value, nil
}

func (m *marionette) navigate(url string) error {
	_, err := m.call("Navigate", map[string]string{"url": url})
	return err
}

func (m *marionette) evaluate(expression string) ([]byte, error) {
	return m.call("ExecuteScript", map[string]string{"script": "return " + expression})
}

func (m *marionette) setFiles(selector string, paths []string) error {
	found, err := m.call("FindElement", map[string]string{"using": "css selector", "value": selector})
	if err != nil {
		return err
	}
	var element struct {
		ID string `json:"element-6066-11e4-a52e-4f735466cecf"`
	}
	if err := json.Unmarshal(found, &element); err != nil {
		return err
	}
	_, err = m.call("ElementSendKeys", map[string]string{"id": element.ID, "text": strings.Join(paths, "\n")})
	return err
}
