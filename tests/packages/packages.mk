# SPDX-License-Identifier: GPL-2.0-only OR MIT

CHECK_PACKAGES += g++ groff-base

.PHONY: check-packages check-arm64

check-packages: ## the last commit's packages: lintian, dkms in a clean root, and a guest
	@tests/need-packages $(DEB_PACKAGES) git lintian
	@tests/tally tests/packages/check

check-arm64: build/navtty ## cross-build for arm64, and run the tools under qemu-user
	@tests/need-packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	@tests/tally tests/packages/check-arm64 $(filter lib%-dev,$(BUILD_PACKAGES))
