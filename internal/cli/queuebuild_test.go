//go:build !js

package cli

import (
	"context"
	"fmt"
	"reflect"
	"testing"

	"github.com/dire-go/dire/internal/job"
)

// otherBuild gives slightly other numbers for one kind of job, and lists the kinds that it meets.
type otherBuild struct {
	differs string
	kinds   map[string]bool
}

func (o otherBuild) Run(ctx context.Context, jobs []job.Job, done func(int, job.Output) error) error {
	return job.Local{Workers: 1}.Run(ctx, jobs, func(index int, output job.Output) error {
		kind := fmt.Sprintf("%T", jobs[index])
		if o.kinds[kind] = true; kind == o.differs {
			nudge(reflect.ValueOf(output))
		}
		return done(index, output)
	})
}

func nudge(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		nudge(v.Elem())
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			nudge(v.Index(i))
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			nudge(field)
		}
	case reflect.Float32, reflect.Float64:
		if v.CanSet() {
			v.SetFloat(v.Float() * 1.001)
		}
	}
}

func TestBuildsAreKnownByWhatTheyCompute(t *testing.T) {
	try := func(executor job.Executor) string {
		digest, err := tryBuild(executor)
		if err != nil {
			t.Fatal(err)
		}
		return digest
	}
	kinds := map[string]bool{}
	own := try(otherBuild{"", kinds})
	if again := try(job.Local{Workers: 3}); again != own || len(kinds) < 4 {
		t.Errorf("one build has the digests %s and %s, from the jobs %v", own, again, kinds)
	}
	for kind := range kinds {
		if try(otherBuild{kind, map[string]bool{}}) == own {
			t.Error("the digest misses a change in", kind)
		}
	}
}
