//go:build go1.27 && goexperiment.simd && !amd64 && !wasm

package kernel

func mixTile(dst, m address, rowStep, columnStep int, bias []float32, add bool, src address, inner int) {
	mix4x2(dst, m, rowStep, columnStep, bias, add, src, inner)
}

func productsTile(sums *[8][16]float32, a address, second, aStep int, b address, last, bStep, count int) {
	products2x4(sums, a, second, aStep, b, last, bStep, count)
}

func logistic(dst, x Sequence, count int, beta []float32, limit float32) {
	logistic1x4(dst, x, count, beta, limit)
}

func leave() {}
