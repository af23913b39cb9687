// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/module.h>

MODULE_DESCRIPTION("KUnit suites of navtty");
MODULE_LICENSE("Dual MIT/GPL");
