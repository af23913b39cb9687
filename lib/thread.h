/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_LIB_THREAD_H
#define NAVTTY_LIB_THREAD_H

#include <pthread.h>
#include <signal.h>

#include "error.h"

/* The library's threads take no signals: those are the program's, and must wake its loop. */
static inline int nt_thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
	sigset_t all, before;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	error = pthread_create(thread, NULL, run, argument);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return error ? nt_fail(error, "cannot start a thread: %s", strerror(error)) : 0;
}

#endif /* NAVTTY_LIB_THREAD_H */
