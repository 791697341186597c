"""Prints timings, in seconds of processor time, of DireNet in PyTorch: `forward` on 1,000 series, or a training `step` on 256."""
import sys
import time
import timeit
from pathlib import Path

import torch
from torch import nn

maps = Path("/proc/self/maps")
if maps.exists() and "/blas/libblas" in maps.read_text():
    sys.exit("PyTorch has the reference BLAS, which is many times slower than it need be: install libopenblas0.")

torch.set_num_threads(1)
torch.set_flush_denormal(True)
net = nn.Sequential(
    nn.Conv1d(1, 10, 10, stride=3), nn.ReLU(True), nn.MaxPool1d(4, stride=1),
    nn.Conv1d(10, 10, 10, stride=3), nn.ReLU(True), nn.Flatten(),
    nn.Linear(70, 100), nn.ReLU(True), nn.Linear(100, 2),
)
series, thetas = torch.randn(1000, 1, 100), torch.randn(256, 2)
adam = torch.optim.Adam(net.parameters())


def forward() -> None:
    with torch.inference_mode():
        net(series)


def step() -> None:
    adam.zero_grad()
    nn.functional.mse_loss(net(series[:256]), thetas).backward()
    adam.step()


work = {"forward": forward, "step": step}[sys.argv[1]]
CALLS = 20
print(*(total / CALLS for total in timeit.repeat(work, timer=time.process_time, number=CALLS, repeat=int(sys.argv[2]) + 1)[1:]))
