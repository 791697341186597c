//go:build !js

package server

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/train"
	"github.com/dire-go/dire/pretrained"
)

// An attempt is one go at a job. It starts from whatever earlier ones left in the job's folder.
type attempt struct {
	*Jobs
	id   string
	fail context.CancelCauseFunc
}

func (a attempt) Load(key string) ([]byte, bool) { return disk.Store(a.data.folder(a.id)).Load(key) }

// Save ends the attempt if it fails, where the pipeline would carry on without storing.
func (a attempt) Save(key string, content []byte) error {
	err := a.data.write(a.id, key, content)
	if err != nil {
		a.fail(err)
	}
	return err
}

// execute makes a job's files.
func (j *Jobs) execute(ctx context.Context, id string, request api.Request) (files []api.File, err error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	defer func() {
		// A job that brought the server down would do so again at each start.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the job met a fault in DIRE: %v", cause)
		} else if err != nil && ctx.Err() != nil {
			err = context.Cause(ctx)
		}
	}()
	a := attempt{j, id, fail}
	env := pipeline.Environment{Executor: j.executor, Store: a, Pretrained: pretrained.Read, Progress: func(p analysis.Progress) { j.report(id, p) }}
	session, err := pipeline.NewSession(env, request.Settings)
	if err != nil {
		return nil, err
	}
	design := request.Design(len(session.Model.Columns))
	keep := func(key string, content []byte, err error) error {
		if err == nil {
			files, err = append(files, describeFile(key, content)), a.Save(key, content)
		}
		return err
	}

	if summary := request.Settings.Summary; summary == "" || slices.Contains(network.Kinds(), summary) {
		if _, err := givenNetwork(request, session.Model); errors.Is(err, pipeline.ErrNoNetwork) {
			if err := keep(a.network(ctx, session, design)); err != nil {
				return nil, err
			}
			_ = os.Remove(j.data.file(id, checkpointName)) // one that stays only takes room
		}
	}
	if request.Kind == api.Fits {
		err = keep(session.Prepare(ctx, design))
	}
	return files, err
}

// network returns the network that this or another job has trained, or else trains it.
func (a attempt) network(ctx context.Context, session *pipeline.Session, design series.Design) (key string, content []byte, err error) {
	options, key, err := session.TrainingFor(design)
	if err != nil {
		return "", nil, err
	}
	if content, ok := a.Load(key); ok {
		if _, err := network.Read(content); err == nil {
			return key, content, nil
		}
	}
	for _, other := range a.list() {
		if content, err := a.file(other.ID, key); err == nil {
			return key, content, nil
		}
	}

	checkpoint := a.data.file(a.id, checkpointName)
	if options.Resume, err = os.ReadFile(checkpoint); err == nil {
		a.log.Info("resuming from a checkpoint", "id", a.id)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return "", nil, err
	}
	options.Checkpoint = func(state []byte) error { return a.Save(checkpointName, state) }
	n, err := train.Network(ctx, session.Model, options)
	if errors.Is(err, train.ErrCheckpoint) {
		err = errors.Join(fmt.Errorf("%w; submit the job again to train from the start", err), os.Remove(checkpoint))
	}
	if err != nil {
		return "", nil, err
	}
	content, err = n.MarshalBinary()
	return key, content, err
}
