# Rebuilds the calibrations that ship with the pooled networks, and prints them.
# Each is named after its network and settings, so run this after `make pretrained`.
.PHONY: calibrations
calibrations:
	rm -f pretrained/*.calibration
	for model in arch ma2 lotka-volterra ricker lorenz; do \
		cache=$$(mktemp -d) && DIRE_CACHE=$$cache go run -trimpath . check --model $$model && \
		mv $$cache/*.calibration pretrained/$$model-pooled.$$(basename $$cache/*.calibration) && rm -r $$cache || exit 1; \
	done
