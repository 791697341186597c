// Package analysis holds the plain values that the page, the command line and
// the server exchange with the pipeline: settings in, progress and a result out.
package analysis

// Version is the release of DIRE.
const Version = "0.2.0"

// The names of the methods.
const (
	Verified  = "verified" // LFIRE, and then the exact method where the model allows it
	LFIRE     = "lfire"
	Exact     = "exact"     // a particle filter's likelihood, with no training
	Synthetic = "synthetic" // synthetic likelihood with MCMC
	ABC       = "abc"       // semi-automatic ABC with ABC-MCMC
)

// Settings are all that a result depends on besides the series.
// An empty field means the default.
type Settings struct {
	// Model is a built-in model's name. ModelFile, when set, is the text of a
	// model file and takes its place.
	Model     string `json:"model,omitempty"`
	ModelFile string `json:"model_file,omitempty"`
	// Priors replaces a parameter's prior by a uniform one on [low, high].
	Priors    map[string][2]float64 `json:"priors,omitempty"`
	Constants map[string]float64    `json:"constants,omitempty"`

	Method  string `json:"method,omitempty"`
	Summary string `json:"summary,omitempty"`
	// Network is a weights file to use in place of the pretrained one.
	Network []byte `json:"network,omitempty"`
	// TrainingSteps is how long to train when no network exists yet.
	TrainingSteps int `json:"training_steps,omitempty"`
	// Grid asks for the paper's plain grid with this many points a side.
	Grid int `json:"grid,omitempty"`
	// Simulations is their number for each node.
	Simulations int `json:"simulations,omitempty"`
	// Budget caps all simulations, for training, fits and checks.
	Budget int `json:"budget,omitempty"`
	// Horizon is the number of rows to forecast.
	Horizon int `json:"horizon,omitempty"`
	// Seed is taken as it stands. The pretrained fits are for DefaultSeed.
	Seed uint64 `json:"seed"`
	// Fresh ignores stored fits.
	Fresh bool `json:"fresh,omitempty"`
}

// MethodName returns the method that the settings mean. A grid or a summary, with no method, means LFIRE.
func (s Settings) MethodName() string {
	switch {
	case s.Method != "":
		return s.Method
	case s.Grid != 0 || s.Summary != "":
		return LFIRE
	}
	return Verified
}

// DefaultSeed is the seed that the page and the command line start with.
const DefaultSeed = 1
