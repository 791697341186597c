package analysis

// A Description is what a user is shown of a model.
type Description struct {
	Name       string      `json:"name"`
	Title      string      `json:"title"`
	About      string      `json:"about"`
	Equations  []string    `json:"equations"`
	Parameters []Parameter `json:"parameters"`
	Constants  []Constant  `json:"constants"`
	Columns    []string    `json:"columns"`
	// Inputs and Time name the data columns that drive the model and give its times.
	Inputs []string `json:"inputs,omitempty"`
	Time   string   `json:"time,omitempty"`
	// Derived names the quantities that are reported beside the parameters.
	Derived []string `json:"derived,omitempty"`
	// Warnings tell of what is doubtful in a model file.
	Warnings []string `json:"warnings,omitempty"`
	// Rows is the usual length, and the only one that the paper's networks take.
	Rows     int  `json:"rows"`
	Counts   bool `json:"counts"`
	ZeroMean bool `json:"zero_mean"`
	// Exact tells whether the exact posterior is known.
	Exact bool `json:"exact"`
	// Summaries and Methods list the choices for this model, the default first.
	Summaries []string `json:"summaries"`
	Methods   []string `json:"methods"`
	// MethodInfos describes each of Methods.
	MethodInfos []MethodInfo `json:"method_infos,omitempty"`
}

// A MethodInfo is what a user is shown of a method.
type MethodInfo struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	// About says what it does, in a sentence.
	About string `json:"about"`
	// Account says what it did, in the words of a paper, and References lists the works that it cites.
	Account    string   `json:"account,omitempty"`
	References []string `json:"references,omitempty"`
	// Refuses lists the flags of the settings that mean nothing to it.
	Refuses []string `json:"refuses,omitempty"`
}

// A Parameter describes one unknown of a model.
type Parameter struct {
	Name  string `json:"name"`
	About string `json:"about"`
	// Prior is written as in a model file.
	Prior string `json:"prior"`
	// Low and High are the prior's bounds, or far quantiles where it has none.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Example is this parameter's part of a typical θ.
	Example float64 `json:"example"`
}

// A Constant describes one known quantity of a model.
type Constant struct {
	Name  string  `json:"name"`
	About string  `json:"about"`
	Value float64 `json:"value"`
}
