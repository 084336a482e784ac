// Command webdemo builds the demo as a static web page. Run it in the checkout:
//
//	go run ./tools/webdemo [-o FOLDER] [-serve localhost:8080]
package main

import (
	_ "embed"
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const demoPackage = "github.com/tapir/tapir/cmd/demo"

//go:embed index.html
var page []byte

func main() {
	folder := flag.String("o", filepath.Join("dist", "web"), "the `folder` to write")
	address := flag.String("serve", "", "then serve the page at this `address`, such as localhost:8080")
	flag.Parse()

	err := build(*folder)
	if err == nil {
		fmt.Println("Wrote", *folder)
		if *address != "" {
			err = serve(*folder, *address)
		}
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "webdemo:", err)
		os.Exit(1)
	}
}

func build(folder string) error {
	compile := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", filepath.Join(folder, "demo.wasm"), demoPackage)
	compile.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0")
	compile.Stderr = os.Stderr
	if err := compile.Run(); err != nil {
		return fmt.Errorf("compiling the demo: %w", err)
	}
	loader, err := readLoader()
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(folder, "wasm_exec.js"), loader, 0o644); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, "index.html"), page, 0o644)
}

// readLoader returns Go's JavaScript glue, which must match the compiler's release.
func readLoader() ([]byte, error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, fmt.Errorf("finding Go's folder: %w", err)
	}
	return os.ReadFile(filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm", "wasm_exec.js"))
}

func serve(folder, address string) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	fmt.Printf("Open http://%s/\n", listener.Addr())
	return http.Serve(listener, http.FileServer(http.Dir(folder)))
}
