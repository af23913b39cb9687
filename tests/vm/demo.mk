# SPDX-License-Identifier: GPL-2.0-only OR MIT

.PHONY: demo

demo: ## a sensor on a UART in a QEMU guest, decoded by the module; FILE= and FORMAT= feed a file
	@[ -z "$$FILE" ] || [ -f "$$FILE" ] || { echo "make demo: $$FILE is no file" >&2; exit 1; }
	@tests/need-packages $(BUILD_PACKAGES) util-linux >&2
	@echo 'Building the tools and the module, and booting a guest' >&2
	@tests/vm/run -- tests/vm/demo uart "$${FILE:+$$(realpath "$$FILE")}" "$$FORMAT"
	@# The second guest counts instructions, so that a busy host cannot shake its pulse.
	@[ -n "$$FILE" ] || tests/vm/run -i -- tests/vm/demo clock
