/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* cmocka, after the headers that it expects. */
#ifndef NAVTTY_TESTS_UNIT_H
#define NAVTTY_TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#endif /* NAVTTY_TESTS_UNIT_H */
