/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The kernel's own test harness, with a time limit that suits an emulated guest. */
#ifndef SELFTESTS_HARNESS_H
#define SELFTESTS_HARNESS_H

#include <kselftest_harness.h>

#include "support.h"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	300

/* A fixture that is one attached port */
#define PORT_FIXTURE(name, attach_port)	\
	struct port;			\
	FIXTURE(name)			\
	{				\
		struct port port;	\
	};				\
	FIXTURE_SETUP(name)		\
	{				\
		attach_port(&self->port); \
	}				\
	FIXTURE_TEARDOWN(name)		\
	{				\
		close_port(&self->port); \
	}

#endif /* SELFTESTS_HARNESS_H */
