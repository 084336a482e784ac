package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/tool/export"
)

const defaultWebAddress = "127.0.0.1:8080"

func newWebCommand() *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use:   "web DIR",
		Short: "Serve a game folder to a browser",
		Long: `Serves a game as its web export would run, and writes no file. Reloading the page
picks up your edits, or shows their errors. Only this machine can reach it, unless
--address says otherwise.`,
		Example: `  tapir web mygame
  tapir web mygame --address :8080    # for a phone on the same network`,
		Args: exactlyOne("a game folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			players := export.UsualPlayers(release, cmd.ErrOrStderr())
			build := func(ctx context.Context, warnings io.Writer) (export.Files, error) {
				game, err := readForExport(args[0], warnings)
				if err != nil {
					return nil, err
				}
				return export.Build(ctx, game, export.Web, players)
			}
			if _, err := build(cmd.Context(), cmd.ErrOrStderr()); err != nil {
				return err
			}
			listener, err := net.Listen("tcp", address)
			if err != nil && !cmd.Flags().Changed("address") {
				listener, err = net.Listen("tcp", "127.0.0.1:0")
			}
			if err != nil {
				return fmt.Errorf("can't serve at %s: %w", address, err)
			}
			return serveGame(cmd, listener, func(ctx context.Context) (export.Files, error) { return build(ctx, io.Discard) })
		},
	}
	cmd.Flags().StringVar(&address, "address", defaultWebAddress, "listen at `HOST:PORT`")
	return cmd
}

func serveGame(cmd *cobra.Command, listener net.Listener, build func(context.Context) (export.Files, error)) error {
	bound := listener.Addr().(*net.TCPAddr)
	if bound.IP.IsUnspecified() {
		fmt.Fprintf(cmd.OutOrStdout(), "Open http://localhost:%d/, or this machine's address from any other on its network. Ctrl-C stops.\n", bound.Port)
	} else {
		fmt.Fprintf(cmd.OutOrStdout(), "Open http://%v/ in a browser. Ctrl-C stops.\n", bound)
	}
	server := &http.Server{Handler: &export.Server{Export: build, OnlyLocal: bound.IP.IsLoopback()}, ReadHeaderTimeout: time.Minute}
	defer context.AfterFunc(cmd.Context(), func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
