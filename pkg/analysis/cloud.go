package analysis

// A Cloud is the paper's first figure: what the summary predicts for series
// simulated at one θ and from the marginal, and the fit between the two.
type Cloud struct {
	Theta []float64 `json:"theta"`
	// AtTheta and Marginal hold one predicted θ for each series.
	AtTheta  [][]float64 `json:"at_theta"`
	Marginal [][]float64 `json:"marginal"`
	Observed []float64   `json:"observed,omitempty"`
	// Score[i][j] is the fitted log ratio at the prediction (X[i], Y[j]) of the
	// first two parameters, the others held at their mean under θ. The boundary
	// is its zero contour. With one parameter there is none.
	X     []float64   `json:"x,omitempty"`
	Y     []float64   `json:"y,omitempty"`
	Score [][]float64 `json:"score,omitempty"`
}
