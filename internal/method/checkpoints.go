package method

const checkpointPrefix = "checkpoint-"

// KeepingIn returns the environment with one store for both results and the checkpoints on the way to them.
// If the store has a method Delete(key), a finished result's checkpoint is deleted.
func (env Environment) KeepingIn(store Store) Environment {
	env.Store, env.Checkpoints = finished{store}, checkpoints{store}
	return env
}

type checkpoints struct{ store Store }

func (c checkpoints) Load(key string) ([]byte, bool) { return c.store.Load(checkpointPrefix + key) }

func (c checkpoints) Save(key string, data []byte) error {
	return c.store.Save(checkpointPrefix+key, data)
}

type finished struct{ Store }

func (f finished) Save(key string, data []byte) error {
	err := f.Store.Save(key, data)
	if store, ok := f.Store.(interface{ Delete(key string) }); ok && err == nil {
		store.Delete(checkpointPrefix + key)
	}
	return err
}
