"""How much a direct sampling contour moves between seeds: `python -m benchmarks.scatter`."""

import contourx as cx
import numpy as np
import virocon

from .jobs import joint

SEEDS = range(3)

if __name__ == "__main__":
    own, peer = joint.fit()(), joint.peer_fit()()
    count = round(100 / joint.ALPHA)  # virocon's default.
    contours = {
        "contourx": [cx.direct_sampling(own, 20, seed=seed).vertices for seed in SEEDS],
        "virocon": [
            virocon.DirectSamplingContour(
                peer, joint.ALPHA, sample=peer.draw_sample(count, random_state=seed)
            ).coordinates
            for seed in SEEDS
        ],
    }
    angles = np.radians(np.arange(0, 360, 5))
    for name, rings in contours.items():
        reach = [(ring @ [np.cos(angles), np.sin(angles)]).max(axis=0) for ring in rings]
        print(f"{name}: {np.sqrt(np.var(reach, axis=0, ddof=1).mean()):.3f}")
