/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Opening and closing can block for long: on a name server, a USB adapter, a
 * disk, a line that drains. Each such call gets a thread of its own.
 */
#ifndef NAVTTY_LIB_ENGINE_WORKER_H
#define NAVTTY_LIB_ENGINE_WORKER_H

#include "core/base.h"

struct nt_workers;
struct nt_job;

/* @open sees a copy of the request, which must hold no pointers. It sets the error. */
struct nt_job_ops {
	size_t request_size;
	void *(*open)(const void *request);
	void (*close)(void *handle);
};

struct nt_workers *nt_workers_new(void);

/* Waits a few seconds for the threads; any that outlast that clean up after themselves. */
void nt_workers_free(struct nt_workers *workers);

/* An eventfd that counts finished opens */
int nt_workers_get_fd(const struct nt_workers *workers);

struct nt_job *nt_job_open(struct nt_workers *workers, const struct nt_job_ops *ops,
			   const void *request);
bool nt_job_is_done(struct nt_job *job);

/* End a job that is done, and return its handle or fail with its error. */
void *nt_job_finish(struct nt_job *job);

/* End a job in any state. What it opens is closed. */
void nt_job_abandon(struct nt_job *job);

void nt_job_close(struct nt_workers *workers, const struct nt_job_ops *ops, void *handle);

#endif /* NAVTTY_LIB_ENGINE_WORKER_H */
