package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A child's peak memory, as the system reports it, starts from the peak of the
// process that spawned it, and this one holds whole models and results. So each
// run goes through a launcher: a fresh copy of this program that does nothing
// but start the solver, time it and report back.

const launcherVariable = "TRADEOFF_BENCH_LAUNCHER"

// The files that receive a solver's two output streams, in its folder.
const (
	stdoutFile = "stdout.txt"
	stderrFile = "stderr.txt"
)

type launch struct {
	Program string
	Args    []string
	Folder  string
	Timeout time.Duration
}

type usage struct {
	Elapsed  time.Duration
	ExitCode int
	TimedOut bool
	// PeakBytes is 0 where the system does not tell.
	PeakBytes int64
	// PeakIsBound says that the solver stayed under the launcher's own small
	// peak, so that PeakBytes is only an upper bound.
	PeakIsBound bool
}

func isLauncher() bool { return os.Getenv(launcherVariable) != "" }

// measure runs l through a launcher.
func measure(ctx context.Context, l launch) (usage, error) {
	self, err := os.Executable()
	if err != nil {
		return usage{}, err
	}
	request, err := json.Marshal(l)
	if err != nil {
		return usage{}, err
	}
	var complaint bytes.Buffer
	launcher := exec.CommandContext(ctx, self)
	launcher.Env = append(os.Environ(), launcherVariable+"=1")
	launcher.Stdin, launcher.Stderr = bytes.NewReader(request), &complaint
	// An interrupt, unlike a kill, lets the launcher take the solver with it.
	launcher.Cancel = func() error { return launcher.Process.Signal(os.Interrupt) }
	launcher.WaitDelay = 2 * time.Second
	reply, err := launcher.Output()
	if ctx.Err() != nil {
		return usage{}, ctx.Err()
	}
	if err != nil {
		return usage{}, fmt.Errorf("launching %s: %w: %s", l.Program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	var u usage
	err = json.Unmarshal(reply, &u)
	return u, err
}

// serveLaunch is the launcher's whole life.
func serveLaunch(ctx context.Context, request io.Reader, reply io.Writer) (err error) {
	var l launch
	if err := json.NewDecoder(request).Decode(&l); err != nil {
		return err
	}
	stdout, err := os.Create(filepath.Join(l.Folder, stdoutFile))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, stdout.Close()) }()
	stderr, err := os.Create(filepath.Join(l.Folder, stderrFile))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, stderr.Close()) }()
	if err := os.Unsetenv(launcherVariable); err != nil {
		return err
	}
	// The first process that Go starts pays for a probe of the system, which
	// looking one up gets out of the way.
	if self, err := os.FindProcess(os.Getpid()); err == nil {
		_ = self.Release()
	}

	ctx, cancel := context.WithTimeout(ctx, l.Timeout)
	defer cancel()
	solver := exec.CommandContext(ctx, l.Program, l.Args...)
	solver.Dir, solver.Stdout, solver.Stderr = l.Folder, stdout, stderr
	start := time.Now()
	runErr := solver.Run()
	u := usage{Elapsed: time.Since(start), TimedOut: runErr != nil && ctx.Err() != nil}
	if solver.ProcessState != nil {
		u.ExitCode = solver.ProcessState.ExitCode()
		u.PeakBytes, u.PeakIsBound = peakMemory(solver.ProcessState)
	} else if !u.TimedOut {
		return runErr
	}
	return json.NewEncoder(reply).Encode(u)
}
