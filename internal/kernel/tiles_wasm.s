//go:build go1.27 && goexperiment.simd

#include "textflag.h"

// A row is 256 bytes and a vector 16. The registers R hold 64 bits, and addresses 32.
#define AT(r) Get r; I32WrapI64
#define LOAD(r, offset, v) AT(r); V128Load $(offset); Set v
// The assembler drops a V128Store's own offset.
#define TO(r, offset) AT(r); I32Const $(offset); I32Add
#define STORE(r, offset, v) TO(r, offset); Get v; V128Store $0
#define SPLAT(r, offset, v) AT(r); F32Load $(offset); F32x4Splat; Set v
#define ADVANCE(r, by) Get r; by; I64Add; Set r
#define ZERO(a, b, c, d) F32Const $(0.0); F32x4Splat; Tee a; Tee b; Tee c; Set d
#define ADD_PRODUCT(a, b, sum) Get a; Get b; F32x4Mul; Get sum; F32x4Add; Set sum
// REPEAT counts r down, and goes to the loop's start unless that leaves 0.
#define REPEAT(r) Get r; I64Const $1; I64Sub; Tee r; I32WrapI64; BrIf $0

#define ADD_TERM(a, b) ADD_PRODUCT(V8, V10, a); ADD_PRODUCT(V9, V10, b)
#define LOAD_ROW(i, a, b) LOAD(R0, i*256, a); LOAD(R0, i*256+16, b)
#define STORE_ROW(i, a, b) STORE(R0, i*256, a); STORE(R0, i*256+16, b)
#define BIAS_ROW(i, a, b) SPLAT(R4, i*4, a); Get a; Set b
#define MIX_ROW(rowStep, a, b) Get R1; Get rowStep; I64Add; I32WrapI64; F32Load $0; F32x4Splat; Set V10; ADD_TERM(a, b)

// The twin of mix4x2.
TEXT ·mix128(SB), NOSPLIT, $0-64
	MOVD dst+0(FP), R0
	MOVD rowStep+16(FP), R2
	MOVD columnStep+24(FP), R3
	MOVD bias+32(FP), R4
	MOVD src+48(FP), R7
	MOVD $8, R8
	Get R2; Get R2; I64Add; Tee R9; Get R2; I64Add; Set R10

	Loop
		I32Load8U add+40(FP)
		If
			LOAD_ROW(0, V0, V1); LOAD_ROW(1, V2, V3); LOAD_ROW(2, V4, V5); LOAD_ROW(3, V6, V7)
		Else
			Get R4; I64Eqz
			If
				ZERO(V0, V1, V2, V3); ZERO(V4, V5, V6, V7)
			Else
				BIAS_ROW(0, V0, V1); BIAS_ROW(1, V2, V3); BIAS_ROW(2, V4, V5); BIAS_ROW(3, V6, V7)
			End
		End

		MOVD m+8(FP), R1
		MOVD inner+56(FP), R6
		MOVD R7, R5
		AT(R6)
		If
			Loop
				LOAD(R5, 0, V8); LOAD(R5, 16, V9)
				SPLAT(R1, 0, V10); ADD_TERM(V0, V1)
				MIX_ROW(R2, V2, V3); MIX_ROW(R9, V4, V5); MIX_ROW(R10, V6, V7)
				ADVANCE(R1, Get R3); ADVANCE(R5, I64Const $256)
				REPEAT(R6)
			End
		End

		STORE_ROW(0, V0, V1); STORE_ROW(1, V2, V3); STORE_ROW(2, V4, V5); STORE_ROW(3, V6, V7)
		ADVANCE(R0, I64Const $32)
		ADVANCE(R7, I64Const $32)
		REPEAT(R8)
	End
	RET

#define PRODUCTS_AT(offset) \
	LOAD(R0, offset, V8); LOAD(R1, offset, V9); \
	LOAD(R2, offset, V10); ADD_TERM(V0, V4);    \
	LOAD(R3, offset, V10); ADD_TERM(V1, V5);    \
	LOAD(R4, offset, V10); ADD_TERM(V2, V6);    \
	LOAD(R5, offset, V10); ADD_TERM(V3, V7)
#define ADVANCE_B(by) ADVANCE(R2, by); ADVANCE(R3, by); ADVANCE(R4, by); ADVANCE(R5, by)
// NEXT_ROW sets next to the row after b's row i, unless that is its last.
#define NEXT_ROW(i, row, next) Get row; I64Const $256; I64Const $0; Get R6; I64Const $i; I64GtS; Select; I64Add; Set next

// The twin of products2x4.
TEXT ·products128(SB), NOSPLIT, $0-64
	MOVD a+8(FP), R0
	Get R0; I64Load second+16(FP); I64Add; Set R1
	MOVD b+32(FP), R2
	MOVD last+40(FP), R6
	NEXT_ROW(0, R2, R3); NEXT_ROW(1, R3, R4); NEXT_ROW(2, R4, R5)
	I64Load aStep+24(FP); I64Const $256; I64Sub; Set R7
	I64Load bStep+48(FP); I64Const $256; I64Sub; Set R8
	MOVD count+56(FP), R9
	ZERO(V0, V1, V2, V3); ZERO(V4, V5, V6, V7)

	Loop
		MOVD $8, R10
		Loop
			PRODUCTS_AT(0); PRODUCTS_AT(16)
			ADVANCE(R0, I64Const $32); ADVANCE(R1, I64Const $32); ADVANCE_B(I64Const $32)
			REPEAT(R10)
		End
		ADVANCE(R0, Get R7); ADVANCE(R1, Get R7); ADVANCE_B(Get R8)
		REPEAT(R9)
	End

	MOVD sums+0(FP), R0
	STORE(R0, 0, V0); STORE(R0, 64, V1); STORE(R0, 128, V2); STORE(R0, 192, V3)
	STORE(R0, 256, V4); STORE(R0, 320, V5); STORE(R0, 384, V6); STORE(R0, 448, V7)
	RET

#define ADD_COLUMN(i, sum) LOAD(R5, i*16, V5); ADD_PRODUCT(V5, V6, sum)
#define HORNER(sum, coefficient) Get sum; F32x4Mul; Get coefficient; F32x4Add
// V7 to V15 hold the constants: the limits, log₂e, the rounder, the quartic's coefficients and 1.
#define STORE_CHANCE(i, sum) \
	Get sum; Get V8; F32x4Pmin; Get V7; F32x4Pmax; Get V9; F32x4Mul;          \
	Tee sum; Get V10; F32x4Add; Set V4;                                       \
	Get sum; Get V4; Get V10; F32x4Sub; F32x4Sub; Set sum;                    \
	TO(R0, i*16); Get V15;                                                    \
	Get V11; HORNER(sum, V12); HORNER(sum, V13); HORNER(sum, V14); HORNER(sum, V15); \
	Get V4; I32Const $23; I32x4Shl; I32x4Add;                                 \
	Get V15; F32x4Add; F32x4Div; V128Store $0

// The twin of logistic1x4.
TEXT ·logistic128(SB), NOSPLIT, $0-64
	MOVD dst+0(FP), R0
	MOVD x+16(FP), R1
	MOVD count+32(FP), R2
	MOVD constants+56(FP), R3
	SPLAT(R3, 0, V7); SPLAT(R3, 4, V8); SPLAT(R3, 8, V9); SPLAT(R3, 12, V10); SPLAT(R3, 16, V11)
	SPLAT(R3, 20, V12); SPLAT(R3, 24, V13); SPLAT(R3, 28, V14); SPLAT(R3, 32, V15)

	Loop
		MOVD $4, R3
		Loop
			ZERO(V0, V1, V2, V3)
			MOVD R1, R5
			MOVD beta+40(FP), R4
			MOVD width+48(FP), R6
			Loop
				SPLAT(R4, 0, V6)
				ADD_COLUMN(0, V0); ADD_COLUMN(1, V1); ADD_COLUMN(2, V2); ADD_COLUMN(3, V3)
				ADVANCE(R4, I64Const $4); ADVANCE(R5, I64Const $256)
				REPEAT(R6)
			End
			STORE_CHANCE(0, V0); STORE_CHANCE(1, V1); STORE_CHANCE(2, V2); STORE_CHANCE(3, V3)
			ADVANCE(R0, I64Const $64); ADVANCE(R1, I64Const $64)
			REPEAT(R3)
		End
		ADVANCE(R0, I64Load dstStep+8(FP)); ADVANCE(R0, I64Const $-256)
		ADVANCE(R1, I64Load xStep+24(FP)); ADVANCE(R1, I64Const $-256)
		REPEAT(R2)
	End
	RET
