//go:build !js

package server

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/pkg/analysis"
)

// Jobs keeps the submitted jobs, and runs them one at a time, oldest first.
type Jobs struct {
	data     *Data
	executor job.Executor
	limits   api.Limits
	log      *slog.Logger

	mutex   sync.Mutex
	records map[string]*record
	// running is the ID of the job whose folder is being written, and stop ends its work.
	running string
	stop    context.CancelFunc
	// changed is closed and replaced after any change.
	changed chan struct{}
}

// NewJobs reads the jobs in a folder. Run resumes those that were under way.
func NewJobs(data *Data, executor job.Executor, limits api.Limits, log *slog.Logger) (*Jobs, error) {
	j := &Jobs{data: data, executor: executor, limits: limits, log: log, records: map[string]*record{}, changed: make(chan struct{})}
	records, err := data.load()
	for _, r := range records {
		j.records[r.Job.ID] = &r
	}
	return j, err
}

func (j *Jobs) announce() {
	close(j.changed)
	j.changed = make(chan struct{})
}

var errNoJob = refuse(http.StatusNotFound, "the server has no such job: it may have been deleted, so submit it again")

// watch returns a job, and a channel that is closed when it may have changed.
func (j *Jobs) watch(id string) (api.Job, <-chan struct{}, error) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if r, ok := j.records[id]; ok {
		return r.Job, j.changed, nil
	}
	return api.Job{}, nil, errNoJob
}

func (j *Jobs) list() []api.Job {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.oldestFirst()
}

func (j *Jobs) oldestFirst() []api.Job {
	jobs := []api.Job{}
	for _, r := range j.records {
		jobs = append(jobs, r.Job)
	}
	slices.SortFunc(jobs, func(a, b api.Job) int { return cmp.Or(cmp.Compare(a.Submitted, b.Submitted), cmp.Compare(a.ID, b.ID)) })
	return jobs
}

// submit queues a request, unless its job is under way or done already.
func (j *Jobs) submit(request api.Request) (submitted api.Job, queued bool, err error) {
	m, err := admit(&request, j.limits)
	if err != nil {
		return submitted, false, err
	}
	id, err := idOf(request)
	if err != nil {
		return submitted, false, err
	}

	j.mutex.Lock()
	defer j.mutex.Unlock()
	old, known := j.records[id]
	if known && (old.Job.State == api.Done || !old.Job.State.Ended()) {
		return old.Job, false, nil
	}
	jobs, now := j.oldestFirst(), time.Now().UnixMilli()
	if len(jobs) > 0 {
		now = max(now, jobs[len(jobs)-1].Submitted+1)
	}
	switch waiting := len(slices.DeleteFunc(jobs, func(other api.Job) bool { return other.State.Ended() })); {
	case waiting >= j.limits.Queue:
		return submitted, false, refuse(http.StatusTooManyRequests, "the server's queue is full with %d jobs: wait for one to end, or cancel one", waiting)
	case !known && len(j.records) >= j.limits.Jobs, j.data.size() >= j.limits.StoredBytes:
		return submitted, false, refuse(http.StatusInsufficientStorage,
			"the server keeps at most %d jobs and %d bytes, and has no room for more: delete old jobs", j.limits.Jobs, j.limits.StoredBytes)
	}
	r := record{api.Job{ID: id, Kind: request.Kind, Model: m.Name, Submitted: now, State: api.Queued}, request}
	if err := j.data.save(r); err != nil {
		return submitted, false, refuse(http.StatusInsufficientStorage, "%v", err)
	}
	j.records[id] = &r
	j.announce()
	j.log.Info("job queued", "id", id, "kind", request.Kind, "model", m.Name)
	return r.Job, true, nil
}

// end gives a job its last state. If that cannot be stored the job fails, and a restart takes it up again.
func (j *Jobs) end(r *record, state api.State, files []api.File, cause error) {
	r.Job.State, r.Job.Files, r.Job.Progress = state, files, nil
	if cause != nil {
		r.Job.Error = cause.Error()
	}
	if err := j.data.save(*r); err != nil && cause == nil {
		r.Job.State, r.Job.Files, r.Job.Error = api.Failed, nil, err.Error()
	}
	j.announce()
	if r.Job.State == api.Failed {
		j.log.Error("job failed", "id", r.Job.ID, "error", r.Job.Error)
	} else {
		j.log.Info("job "+string(state), "id", r.Job.ID)
	}
}

// cancel ends a job that has not ended. Its checkpoint stays.
func (j *Jobs) cancel(id string) (api.Job, error) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	r, ok := j.records[id]
	if !ok {
		return api.Job{}, errNoJob
	}
	if j.running == id {
		j.stop()
	}
	if !r.Job.State.Ended() {
		j.end(r, api.Cancelled, nil, nil)
	}
	return r.Job, nil
}

// delete cancels a job and removes all that is stored of it.
func (j *Jobs) delete(ctx context.Context, id string) error {
	for {
		if _, err := j.cancel(id); err != nil {
			return err
		}
		busy, err := j.deleteIfIdle(id)
		if busy == nil {
			return err
		}
		select {
		case <-busy:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (j *Jobs) deleteIfIdle(id string) (busy <-chan struct{}, err error) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.running == id {
		return j.changed, nil
	}
	if err := j.data.remove(id); err != nil {
		return nil, err
	}
	delete(j.records, id)
	j.announce()
	j.log.Info("job deleted", "id", id)
	return nil, nil
}

// file returns a file of a job's result. A damaged one fails the job, so that it can be submitted again.
func (j *Jobs) file(id, key string) ([]byte, error) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	r, ok := j.records[id]
	if !ok {
		return nil, errNoJob
	}
	at := slices.IndexFunc(r.Job.Files, func(file api.File) bool { return file.Key == key })
	if at < 0 {
		return nil, refuse(http.StatusNotFound, "the job is %s and has no such file: its \"files\" lists them once it is done", r.Job.State)
	}
	content, err := j.data.read(id, r.Job.Files[at])
	if errors.Is(err, errDamaged) {
		j.end(r, api.Failed, nil, err)
	}
	return content, err
}

// Run works through the jobs until ctx ends.
func (j *Jobs) Run(ctx context.Context) {
	for ctx.Err() == nil {
		working, stop := context.WithCancel(ctx)
		if next, changed := j.start(stop); next != nil {
			files, err := j.execute(working, next.Job.ID, next.Request)
			j.finish(next.Job.ID, files, err, working.Err() != nil)
		} else {
			select {
			case <-changed:
			case <-ctx.Done():
			}
		}
		stop()
	}
}

// start returns a copy of the oldest queued job, now running, or else what to wait for.
func (j *Jobs) start(stop context.CancelFunc) (*record, <-chan struct{}) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	for _, candidate := range j.oldestFirst() {
		if r := j.records[candidate.ID]; candidate.State == api.Queued {
			r.Job.State, j.running, j.stop = api.Running, candidate.ID, stop
			j.announce()
			j.log.Info("job running", "id", candidate.ID)
			return new(*r), nil
		}
	}
	return nil, j.changed
}

func (j *Jobs) report(id string, progress analysis.Progress) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if r := j.records[id]; r.Job.State == api.Running {
		r.Job.Progress = &progress
		j.announce()
	}
}

func (j *Jobs) finish(id string, files []api.File, err error, stopped bool) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.running = ""
	switch r := j.records[id]; {
	case stopped || r.Job.State != api.Running: // it was cancelled, or the next server resumes it
		j.announce()
	case err != nil:
		j.end(r, api.Failed, nil, err)
	default:
		j.end(r, api.Done, files, nil)
	}
}
