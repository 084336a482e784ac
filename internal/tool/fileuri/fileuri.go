// Package fileuri converts between paths and the URIs by which editors name files.
package fileuri

import (
	"net/url"
	"path"
	"path/filepath"
	"runtime"
	"strings"
)

const onWindows = runtime.GOOS == "windows"

// Path returns one path for a file, however its URI is spelt. Any other text comes back as it is.
func Path(uri string) (_ string, isFile bool) {
	if slashed, ok := slashedPath(uri, onWindows); ok {
		return filepath.FromSlash(slashed), true
	}
	return uri, false
}

func slashedPath(uri string, windows bool) (slashed string, isFile bool) {
	const scheme = "file:"
	if len(uri) < len(scheme) || !strings.EqualFold(uri[:len(scheme)], scheme) {
		return "", false
	}
	// Not url.Parse: some clients leave spaces, "#" and "%" as they are.
	slashed = uri[len(scheme):]
	if unescaped, err := url.PathUnescape(slashed); err == nil {
		slashed = unescaped
	}
	if windows {
		slashed = strings.ReplaceAll(slashed, `\`, "/")
	}
	rest, hasHost := strings.CutPrefix(slashed, "//")
	rest = strings.TrimPrefix(rest, "localhost/")
	isShare := hasHost && !strings.HasPrefix(rest, "/") && slashed == "//"+rest
	slashed = path.Clean("/" + rest)
	switch {
	case hasDrive(slashed[1:]):
		slashed = "/" + strings.ToLower(slashed[1:2]) + slashed[2:]
		if windows {
			return slashed[1:], true
		}
	case isShare && windows:
		return "/" + slashed, true
	}
	return slashed, true
}

func hasDrive(slashed string) bool {
	return len(slashed) >= 2 && slashed[1] == ':' && (len(slashed) == 2 || slashed[2] == '/')
}

// Of returns the URI of an absolute path with "/" between its parts.
func Of(slashed string) string {
	uri := url.URL{Scheme: "file", Path: slashed}
	if share, ok := strings.CutPrefix(slashed, "//"); ok {
		uri.Host, uri.Path, _ = strings.Cut(share, "/")
	} else if hasDrive(slashed) {
		uri.Path = "/" + slashed
	}
	return uri.String()
}
