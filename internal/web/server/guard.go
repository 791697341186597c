//go:build !js

package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"crypto/x509"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// A Guard says who may use a server.
type Guard struct {
	// Token, if set, is needed for the API. Without one the server answers only as localhost.
	Token string
	// With a token it also answers to any IP address, to these names, and to the certificate's.
	Hosts       []string
	Certificate *x509.Certificate
}

// Loopback tells whether an address, with or without a port, can only be this machine.
func Loopback(address string) bool {
	ip, err := netip.ParseAddr(hostOf(address))
	return err == nil && ip.IsLoopback() || strings.EqualFold(hostOf(address), "localhost")
}

func hostOf(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		return host
	}
	return strings.Trim(address, "[]")
}

// checkHost keeps out a site that points a name of its own at this server's address.
func (g Guard) checkHost(r *http.Request) error {
	host := hostOf(r.Host)
	_, notAnAddress := netip.ParseAddr(host)
	named := slices.ContainsFunc(g.Hosts, func(name string) bool { return strings.EqualFold(hostOf(name), host) }) ||
		g.Certificate != nil && g.Certificate.VerifyHostname(host) == nil
	if Loopback(host) || g.Token != "" && (notAnAddress == nil || named) {
		return nil
	}
	return refuse(http.StatusForbidden, "this server does not answer to the name %.100q: use the address that it printed, or start it with DIRE_TOKEN and --host", host)
}

// checkCaller keeps other sites' pages, and callers without the token, out of the API.
func (g Guard) checkCaller(r *http.Request) error {
	foreign := !slices.Contains([]string{"", "same-origin", "none"}, r.Header.Get("Sec-Fetch-Site"))
	if origin := r.Header.Get("Origin"); origin != "" {
		from, err := url.Parse(origin)
		foreign = foreign || err != nil || !strings.EqualFold(from.Host, r.Host)
	}
	if foreign {
		return refuse(http.StatusForbidden, "this server takes no requests from another site's page: open the page that it serves")
	}

	var token string
	if scheme, value, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		token = value
	} else if r.Method == http.MethodGet && strings.HasSuffix(r.Pattern, eventsRoute) {
		token = r.URL.Query().Get("access_token") // a browser's EventSource cannot set a header
	}
	given, wanted := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(g.Token))
	if g.Token != "" && subtle.ConstantTimeCompare(given[:], wanted[:]) == 0 {
		return refuse(http.StatusUnauthorized, "this server needs its token: give the value of its DIRE_TOKEN")
	}
	return nil
}
