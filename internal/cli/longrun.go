package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/tradeoff/tradeoff"
)

// longRunFlags are for runs that may not fit the time or the memory at hand.
type longRunFlags struct {
	memory  memoryLimit
	cluster clusterFlags
	// earlier is the output, if the run resumes and so may find its own partial result there.
	earlier *destination
}

func (f *longRunFlags) register(cmd *cobra.Command, o *tradeoff.Options) {
	flags := cmd.Flags()
	flags.StringVar(&o.Checkpoint, "checkpoint", "", "save the run's state to `FILE` now and then, and go on from it if it is there")
	flags.Var(single(&o.CheckpointInterval, "TIME", parseTimeLimit), "checkpoint-every", "the time between saves (default 5s, or more if saving is slow)")
	flags.Var(single(&f.memory, "SIZE", parseMemoryLimit), "memory-limit", "stop before using this much, say 8G, and write what was found (default: what the system allows)")
}

func (f *longRunFlags) check(cmd *cobra.Command) error {
	if cmd.Flag("checkpoint").Value.String() == standardStream {
		return usageError(cmd, errors.New("--checkpoint needs a file, not a standard stream"))
	}
	return cmp.Or(
		refuseLoneFlags(cmd, "checkpoint", "checkpoint-every"),
		refuseLoneFlags(cmd, "cluster", "creds", "nkey", "tlscert", "tlskey", "tlsca"))
}

// begin completes the options, and returns the run's context and what to call after the run.
func (f *longRunFlags) begin(ctx context.Context, j *job, o *tradeoff.Options) (_ context.Context, end func(), err error) {
	if o.Checkpoint != "" && j.output.stream == nil && samePlace(o.Checkpoint, j.output.path) {
		return nil, nil, fmt.Errorf("%s cannot be both the result and the checkpoint", o.Checkpoint)
	}
	if _, err := os.Stat(o.Checkpoint); err == nil && j.output.holdsContent() {
		f.earlier = j.output
	}
	log := j.logger(j.quiet)
	o.Warn = func(message string) { log("warning: " + message) }
	leave := func() {}
	if f.cluster.urls != "" {
		if o.Cluster, leave, err = f.cluster.connect(ctx, log); err != nil {
			return nil, nil, err
		}
	}
	ctx, release := f.memory.enforce(ctx)
	return ctx, func() {
		release()
		leave()
	}, nil
}

// keepsEarlier returns the outcome of a resumed run that was stopped with less in hand than
// the run before has written, and otherwise nil.
func (f *longRunFlags) keepsEarlier(ctx context.Context, r *tradeoff.Result, points int) error {
	if f.earlier == nil || ctx.Err() == nil || r.Status != tradeoff.Limit {
		return nil
	}
	// Before the first pivot, the checkpoint may not even have been loaded.
	hasLess := r.Stats.Pivots == 0 || points == 0
	if before := f.earlier.countPoints(); before > 0 {
		hasLess = points < before
	}
	if !hasLess {
		return nil
	}
	return &outcomeError{exitLimit, fmt.Sprintf("%v\n%s is left as it was, since this run had nothing to add yet", outcome(r), f.earlier.name)}
}
