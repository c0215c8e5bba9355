//go:build !linux

package cli

import (
	"context"
	"io"
	"os"
)

func supervise(ctx context.Context, run func(ctx context.Context, stderr io.Writer) int) int {
	return run(ctx, os.Stderr)
}
