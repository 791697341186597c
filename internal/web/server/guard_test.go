//go:build unix

package server_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/dire-go/dire/internal/web/api"
)

func TestOtherAddressesNeedAToken(t *testing.T) {
	t.Parallel()
	for _, flag := range []string{"--addr=0.0.0.0:0", "--addr=:0", "--addr=[::]:0", "--nats-listen=0.0.0.0:0", "--host=dire.test"} {
		// The missing certificate would stop a server that failed to refuse from listening.
		start(t, "serve", "--data", t.TempDir(), "--tls-cert", "missing", "--tls-key", "missing", flag).exits(2, "set DIRE_TOKEN")
	}
}

func TestHostAndOrigin(t *testing.T) {
	t.Parallel()
	c := serve(t, t.TempDir(), "--workers", "0")
	own := strings.TrimSuffix(c.url, "/")
	for _, header := range [][]string{
		{"Host", "other.test"}, {"Host", "localhost.other.test:80"}, {"Host", "192.0.2.1"}, {"Host", "other.test", "Origin", "http://other.test"},
		{"Origin", "http://other.test"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"}, {"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"},
	} {
		c.expect(http.StatusForbidden, `{"error":`, c.post(training(2), header...))
		c.expect(http.StatusForbidden, `{"error":`, c.send("GET", "jobs", nil, header...))
	}
	c.expect(http.StatusUnsupportedMediaType, "JSON", c.post(training(2), "Content-Type", "text/plain"))
	c.expect(http.StatusOK, `{"jobs":[]}`, c.send("GET", "jobs", nil, "Host", "localhost:8080"))
	c.expect(http.StatusAccepted, "", c.post(training(2), "Origin", own, "Sec-Fetch-Site", "same-origin"))
}

// selfSigned returns the files of a certificate for 127.0.0.1 and dire.test, and a pool that trusts it.
func selfSigned(t *testing.T) (certificate, key string, pool *x509.CertPool) {
	public, private, err := ed25519.GenerateKey(nil)
	check(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, DNSNames: []string{"dire.test"}}
	signed, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	secret, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	text, pool := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}), x509.NewCertPool()
	pool.AppendCertsFromPEM(text)
	return writeFile(t, "certificate.pem", string(text)), writeFile(t, "key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret}))), pool
}

func TestTokenAndTLSGuardTheAPIAndTheQueue(t *testing.T) {
	t.Parallel()
	const token = "made-up-for-this-test"
	certificate, key, pool := selfSigned(t)
	c := serve(t, t.TempDir(), "DIRE_TOKEN="+token, "--nats-listen", "127.0.0.1:0", "--workers", "0", "--tls-cert", certificate, "--tls-key", key, "--host", "alias.test")
	if _, err := c.http.Get(c.url); err == nil || !strings.Contains(err.Error(), "certificate") {
		t.Error("a client that does not trust the certificate got", err)
	}
	plain := *c
	plain.url = strings.Replace(c.url, "https", "http", 1)
	plain.expect(http.StatusBadRequest, "HTTPS", plain.send("GET", "jobs", nil))

	c.http.Transport = &http.Transport{TLSClientConfig: &tls.Config{RootCAs: pool}, ForceAttemptHTTP2: true}
	c.expect(http.StatusUnauthorized, "DIRE_TOKEN", c.post(training(2)))
	c.expect(http.StatusUnauthorized, "DIRE_TOKEN", c.post(training(2), "Authorization", "Bearer wrong"))
	c.expect(http.StatusUnauthorized, "DIRE_TOKEN", c.send("GET", "jobs?access_token="+token, nil))
	for host, status := range map[string]int{"dire.test": http.StatusOK, "alias.test:8443": http.StatusOK, "other.test": http.StatusForbidden} {
		c.expect(status, "", c.send("GET", "jobs", nil, "Authorization", "Bearer "+token, "Host", host))
	}
	accepted := c.post(training(2), "Authorization", "Bearer "+token)
	c.expect(http.StatusAccepted, "", accepted)
	events := accepted.Header.Get("Location") + "/events?access_token="
	c.expect(http.StatusUnauthorized, "DIRE_TOKEN", c.send("GET", events+"wrong", nil))

	url := c.queueURL()
	start(t, "worker", "--nats", url, "--nats-ca", certificate).exits(1, "set DIRE_TOKEN")
	start(t, "DIRE_TOKEN=wrong", "worker", "--nats", url, "--nats-ca", certificate).exits(1, "set DIRE_TOKEN")
	start(t, "DIRE_TOKEN="+token, "worker", "--nats", strings.Replace(url, "tls", "nats", 1)).exits(1, "certificate")
	start(t, "DIRE_TOKEN="+token, "worker", "--nats", url, "--nats-ca", certificate)
	c.expect(http.StatusOK, `"done"`, c.send("GET", events+token, nil))
	if strings.Contains(c.stderr.String(), token) {
		t.Error("the token is in the log")
	}
}

func TestBadAndOversizedRequests(t *testing.T) {
	t.Parallel()
	c := serve(t, t.TempDir(), "--workers", "0")
	for _, refused := range []struct {
		status        int
		message, body string
	}{
		{400, "cannot read", ``},
		{400, "cannot read", `{"kind": "train"`},
		{400, "more follows", `{} {}`},
		{400, "unknown field", `{"kind": "fits", "settings": {"model": "arch"}, "values": [1, 2]}`},
		{400, "unknown field", `{"kind": "fits", "settings": {"model": "arch", "simulator": "true"}}`},
		{422, "no kind of job", `{"kind": "infer", "settings": {"model": "arch"}}`},
		{422, "nonesuch", `{"kind": "fits", "settings": {"model": "nonesuch"}}`},
		{422, "line 1", `{"kind": "train", "settings": {"model_file": "nme: x"}}`},
		{422, "no external simulator", `{"kind": "train", "settings": {"model_file": "` + strings.ReplaceAll(outsideModel, "\n", `\n`) + `"}}`},
		{422, "have a network already", `{"kind": "train", "settings": {"model": "arch"}}`},
		{422, "network", `{"kind": "fits", "settings": {"model": "arch", "network": "AAAA"}}`},
		{422, "10001 rows", `{"kind": "fits", "settings": {"model": "arch"}, "rows": 10001}`},
		{422, "9 rows", `{"kind": "fits", "settings": {"model": "arch"}, "rows": 9}`},
		{422, "-1 rows", `{"kind": "fits", "settings": {"model": "arch"}, "rows": -1}`},
		{422, "0 to 99", `{"kind": "fits", "settings": {"model": "arch"}, "gaps": [100]}`},
		{422, "0 to 99", `{"kind": "fits", "settings": {"model": "arch"}, "gaps": [5, -1]}`},
		{422, "has gaps", `{"kind": "fits", "settings": {"model": "arch", "summary": "direnet"}, "gaps": [5]}`},
		{422, "series' values", `{"kind": "fits", "settings": {"model": "ricker", "summary": "manual"}}`},
		{422, "200000 steps", `{"kind": "train", "settings": {"model": "arch", "training_steps": 200001}}`},
		{422, "10000 simulations for each node, not 10001", `{"kind": "fits", "settings": {"model": "arch", "simulations": 10001}}`},
		{422, "too large", `{"kind": "fits", "settings": {"model": "arch", "grid": 300}, "rows": 10000}`},
		{422, "series of up to", `{"kind": "train", "settings": {"model": "arch", "summary": "jiang", "training_steps": 1}, "rows": 10000}`},
	} {
		c.expect(refused.status, refused.message, c.send("POST", "jobs", strings.NewReader(refused.body)))
	}
	large := strings.Repeat(" ", 4<<20+1)
	c.expect(http.StatusRequestEntityTooLarge, "4194304 bytes", c.send("POST", "jobs", io.MultiReader(strings.NewReader(large)))) // of unknown length
	c.expect(http.StatusRequestEntityTooLarge, "4194304 bytes", c.send("POST", "jobs", strings.NewReader(large), "Expect", "100-continue"))
	c.expect(http.StatusMethodNotAllowed, "GET, POST", c.send("PUT", "jobs", nil))
	c.expect(http.StatusNotFound, "openapi.yaml", c.send("GET", "nonesuch", nil))
	c.expect(http.StatusNotFound, "no such job", c.send("DELETE", "jobs/nonesuch", nil))
	c.expect(http.StatusOK, `{"jobs":[]}`, c.send("GET", "jobs", nil))
}

func TestQueueLengthAndStoredJobsAreLimited(t *testing.T) {
	t.Parallel()
	c := serve(t, t.TempDir(), `TEST_LIMITS={"queue": 2, "jobs": 3}`, "--workers", "0")
	first, second := c.submit(training(1)).ID, c.submit(training(2)).ID
	c.expect(http.StatusTooManyRequests, "queue is full", c.post(training(3)))
	c.expect(http.StatusOK, "", c.send("POST", "jobs/"+first+"/cancel", nil))
	c.submit(training(3))
	c.expect(http.StatusOK, "", c.send("POST", "jobs/"+second+"/cancel", nil))
	c.expect(http.StatusInsufficientStorage, "at most 3 jobs", c.post(training(4)))
	c.expect(http.StatusNoContent, "", c.send("DELETE", "jobs/"+first, nil))
	c.submit(training(4))

	c = serve(t, t.TempDir(), `TEST_LIMITS={"stored_bytes": 10000}`)
	id := c.ends(c.submit(training(1)).ID, api.Done, "").ID
	c.expect(http.StatusInsufficientStorage, "10000 bytes", c.post(training(2)))
	c.expect(http.StatusNoContent, "", c.send("DELETE", "jobs/"+id, nil))
	c.submit(training(2))
}
