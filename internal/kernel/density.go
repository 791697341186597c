package kernel

const (
	// strands is the number of partial sums, the same for any width of vector so that the bits are too.
	strands = 16
	// leastSquared is added to a weight before it is squared, which keeps clear of slow denormal numbers.
	leastSquared = 1e-15
)

func sumOf(x *[strands]float32) float32 {
	return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7])) + (((x[8] + x[9]) + (x[10] + x[11])) + ((x[12] + x[13]) + (x[14] + x[15])))
}

func largestOf(x *[strands]float32) float32 {
	return max(max(max(x[0], x[1]), max(x[2], x[3])), max(max(x[4], x[5]), max(x[6], x[7])),
		max(max(x[8], x[9]), max(x[10], x[11])), max(max(x[12], x[13]), max(x[14], x[15])))
}
