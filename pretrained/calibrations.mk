# Rebuilds the calibrations that ship with the pooled networks, and prints them.
# Each is named after its network and settings, so run this after `make pretrained`.
.PHONY: calibrations
calibrations:
	rm -f pretrained/*.calibration
	for model in arch ma2 lotka-volterra ricker lorenz; do \
		DIRE_CACHE=pretrained go run -trimpath . check --model $$model || exit 1; \
	done
