// The loops of tiles_amd64.go, for any vector registers V0 to V15 of W bytes.

#include "textflag.h"

#define ROW 256

#define ZERO(a, b, c, d) VXORPS a, a, a; VXORPS b, b, b; VXORPS c, c, c; VXORPS d, d, d

#define LOAD_ROW(i, a, b) VMOVUPS (i*ROW)(DI), a; VMOVUPS (i*ROW+W)(DI), b
#define STORE_ROW(i, a, b) VMOVUPS a, (i*ROW)(DI); VMOVUPS b, (i*ROW+W)(DI)
#define BIAS_ROW(i, a, b) VBROADCASTSS (i*4)(R8), a; VMOVAPS a, b
#define ADD_TERM(a, b) VFMADD231PS V10, V8, a; VFMADD231PS V10, V9, b

// The twin of mix4x2.
TEXT MIX(SB), NOSPLIT, $0-64
	MOVQ dst+0(FP), DI
	MOVQ rowStep+16(FP), CX
	MOVQ columnStep+24(FP), DX
	MOVQ bias+32(FP), R8
	LEAQ (CX)(CX*2), R11
	XORQ AX, AX

lanes:
	CMPB  add+40(FP), $0
	JNE   fromDst
	TESTQ R8, R8
	JNZ   fromBias
	ZERO(V0, V1, V2, V3)
	ZERO(V4, V5, V6, V7)
	JMP   sum

fromDst:
	LOAD_ROW(0, V0, V1)
	LOAD_ROW(1, V2, V3)
	LOAD_ROW(2, V4, V5)
	LOAD_ROW(3, V6, V7)
	JMP sum

fromBias:
	BIAS_ROW(0, V0, V1)
	BIAS_ROW(1, V2, V3)
	BIAS_ROW(2, V4, V5)
	BIAS_ROW(3, V6, V7)

sum:
	MOVQ  m+8(FP), BX
	MOVQ  src+48(FP), SI
	MOVQ  inner+56(FP), R10
	ADDQ  AX, SI
	TESTQ R10, R10
	JZ    summed
	PCALIGN $32

term:
	VMOVUPS      (SI), V8
	VMOVUPS      W(SI), V9
	VBROADCASTSS (BX), V10
	ADD_TERM(V0, V1)
	VBROADCASTSS (BX)(CX*1), V10
	ADD_TERM(V2, V3)
	VBROADCASTSS (BX)(CX*2), V10
	ADD_TERM(V4, V5)
	VBROADCASTSS (BX)(R11*1), V10
	ADD_TERM(V6, V7)
	ADDQ         $ROW, SI
	ADDQ         DX, BX
	DECQ         R10
	JNZ          term

summed:
	STORE_ROW(0, V0, V1)
	STORE_ROW(1, V2, V3)
	STORE_ROW(2, V4, V5)
	STORE_ROW(3, V6, V7)
	ADDQ $(2*W), DI
	ADDQ $(2*W), AX
	CMPQ AX, $ROW
	JLT  lanes
	VZEROUPPER
	RET

#define STORE_SUMS(i, a, b) VMOVUPS a, (i*64)(DI); VMOVUPS b, (i*64+256)(DI)

// The twin of products2x4.
TEXT PRODUCTS(SB), NOSPLIT, $0-64
	MOVQ a+8(FP), SI
	MOVQ second+16(FP), CX
	MOVQ b+32(FP), BX
	MOVQ count+56(FP), R12
	ZERO(V0, V1, V2, V3)
	ZERO(V4, V5, V6, V7)

	// R8, R9 and R10 lead to b's other rows, none beyond its last.
	MOVQ    last+40(FP), R10
	IMULQ   $ROW, R10
	MOVQ    $ROW, R8
	CMPQ    R10, R8
	CMOVQLT R10, R8
	MOVQ    $(2*ROW), R9
	CMPQ    R10, R9
	CMOVQLT R10, R9
	MOVQ    aStep+24(FP), DX
	MOVQ    bStep+48(FP), R11
	SUBQ    $ROW, DX
	SUBQ    $ROW, R11

window:
	LEAQ ROW(SI), AX

lanes:
	VMOVUPS (SI), V8
	VMOVUPS (SI)(CX*1), V9
	VMOVUPS (BX), V10
	ADD_TERM(V0, V4)
	VMOVUPS (BX)(R8*1), V10
	ADD_TERM(V1, V5)
	VMOVUPS (BX)(R9*1), V10
	ADD_TERM(V2, V6)
	VMOVUPS (BX)(R10*1), V10
	ADD_TERM(V3, V7)
	ADDQ    $W, SI
	ADDQ    $W, BX
	CMPQ    SI, AX
	JNE     lanes
	ADDQ    DX, SI
	ADDQ    R11, BX
	DECQ    R12
	JNZ     window

	MOVQ sums+0(FP), DI
	STORE_SUMS(0, V0, V4)
	STORE_SUMS(1, V1, V5)
	STORE_SUMS(2, V2, V6)
	STORE_SUMS(3, V3, V7)
	VZEROUPPER
	RET

// V7 to V15 hold the constants: the limits, log₂e, the rounder, the quartic's coefficients and 1.
#define STORE_CHANCE(i, sum) \
	VMINPS      sum, V8, sum;  \
	VMAXPS      sum, V7, sum;  \
	VMULPS      V9, sum, sum;  \
	VADDPS      V10, sum, V4;  \
	VSUBPS      V10, V4, V5;   \
	VSUBPS      V5, sum, sum;  \
	VMOVAPS     V11, V5;       \
	VFMADD213PS V12, sum, V5;  \
	VFMADD213PS V13, sum, V5;  \
	VFMADD213PS V14, sum, V5;  \
	VFMADD213PS V15, sum, V5;  \
	VPSLLD      $23, V4, V4;   \
	VPADDD      V4, V5, V5;    \
	VADDPS      V15, V5, V5;   \
	VDIVPS      V5, V15, V5;   \
	VMOVUPS     V5, (i*W)(DI)(AX*1)

// The twin of logistic1x4.
TEXT LOGISTIC(SB), NOSPLIT, $0-64
	MOVQ         dst+0(FP), DI
	MOVQ         x+16(FP), SI
	MOVQ         count+32(FP), R12
	MOVQ         constants+56(FP), AX
	VBROADCASTSS (AX), V7
	VBROADCASTSS 4(AX), V8
	VBROADCASTSS 8(AX), V9
	VBROADCASTSS 12(AX), V10
	VBROADCASTSS 16(AX), V11
	VBROADCASTSS 20(AX), V12
	VBROADCASTSS 24(AX), V13
	VBROADCASTSS 28(AX), V14
	VBROADCASTSS 32(AX), V15

window:
	XORQ AX, AX

lanes:
	ZERO(V0, V1, V2, V3)
	LEAQ (SI)(AX*1), DX
	MOVQ beta+40(FP), BX
	MOVQ width+48(FP), CX

term:
	VBROADCASTSS (BX), V6
	VFMADD231PS  (DX), V6, V0
	VFMADD231PS  W(DX), V6, V1
	VFMADD231PS  (2*W)(DX), V6, V2
	VFMADD231PS  (3*W)(DX), V6, V3
	ADDQ         $ROW, DX
	ADDQ         $4, BX
	DECQ         CX
	JNZ          term

	STORE_CHANCE(0, V0)
	STORE_CHANCE(1, V1)
	STORE_CHANCE(2, V2)
	STORE_CHANCE(3, V3)
	ADDQ $(4*W), AX
	CMPQ AX, $ROW
	JLT  lanes
	ADDQ dstStep+8(FP), DI
	ADDQ xStep+24(FP), SI
	DECQ R12
	JNZ  window
	VZEROUPPER
	RET
