// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <navtty.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "error.h"
#include "host_time.h"
#include "thread.h"
#include "worker.h"

#define CLOSE_WAIT_S	1
#define EXIT_WAIT_S	5

/* @lock guards the counts, and each job's @done and @abandoned. */
struct nt_workers {
	pthread_mutex_t lock;
	pthread_cond_t changed;
	unsigned int threads;
	unsigned int closing;
	bool orphaned;		/* the last thread frees this */
	int fd;
};

struct nt_job {
	struct nt_workers *workers;
	const struct nt_job_ops *ops;
	void *handle;
	bool is_close;
	bool done;
	bool abandoned;
	int error_number;
	char error[512];
	max_align_t request[];
};

struct nt_workers *nt_workers_new(void)
{
	struct nt_workers *workers = nt_zalloc(sizeof(*workers));

	if (!workers)
		return NULL;
	workers->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (workers->fd < 0) {
		nt_fail_errno("cannot make an eventfd");
		free(workers);
		return NULL;
	}
	pthread_mutex_init(&workers->lock, NULL);
	pthread_cond_init(&workers->changed, NULL);
	return workers;
}

static void unlock_and_reap(struct nt_workers *workers)
{
	bool unused = workers->orphaned && !workers->threads;

	pthread_mutex_unlock(&workers->lock);
	if (!unused)
		return;
	pthread_mutex_destroy(&workers->lock);
	pthread_cond_destroy(&workers->changed);
	close(workers->fd);
	free(workers);
}

/* Called with the lock held */
static void wait_for_zero(struct nt_workers *workers, const unsigned int *count, int limit_s)
{
	struct timespec until;

	clock_gettime(CLOCK_MONOTONIC, &until);
	until.tv_sec += limit_s;
	while (*count)
		if (pthread_cond_clockwait(&workers->changed, &workers->lock, CLOCK_MONOTONIC,
					   &until))
			break;
}

void nt_workers_free(struct nt_workers *workers)
{
	if (!workers)
		return;
	pthread_mutex_lock(&workers->lock);
	wait_for_zero(workers, &workers->threads, EXIT_WAIT_S);
	workers->orphaned = true;
	unlock_and_reap(workers);
}

int nt_workers_get_fd(const struct nt_workers *workers)
{
	return workers->fd;
}

/* Returns whether the job's owner still wants it, and so has it now. */
static bool open_for_owner(struct nt_job *job)
{
	struct nt_workers *workers = job->workers;
	bool wanted;

	/* After a reload, the same device or address may still be closing. */
	pthread_mutex_lock(&workers->lock);
	wait_for_zero(workers, &workers->closing, CLOSE_WAIT_S);
	pthread_mutex_unlock(&workers->lock);

	job->handle = job->ops->open(job->request);
	job->error_number = errno;
	snprintf(job->error, sizeof(job->error), "%s", navtty_last_error());

	pthread_mutex_lock(&workers->lock);
	job->done = true;
	wanted = !job->abandoned;
	pthread_mutex_unlock(&workers->lock);
	eventfd_write(workers->fd, 1);
	return wanted;
}

static void *run_job(void *data)
{
	struct nt_job *job = data;
	struct nt_workers *workers = job->workers;
	bool is_close = job->is_close;

	if (is_close || !open_for_owner(job)) {
		if (job->handle)
			job->ops->close(job->handle);
		free(job);
	}
	pthread_mutex_lock(&workers->lock);
	workers->threads--;
	workers->closing -= is_close;
	pthread_cond_broadcast(&workers->changed);
	unlock_and_reap(workers);
	return NULL;
}

/* With a @handle the job closes it; else it opens @request. */
static struct nt_job *start_job(struct nt_workers *workers, const struct nt_job_ops *ops,
				const void *request, void *handle)
{
	struct nt_job *job = nt_zalloc(sizeof(*job) + (request ? ops->request_size : 0));
	pthread_t thread;

	if (!job)
		return NULL;
	job->workers = workers;
	job->ops = ops;
	job->handle = handle;
	job->is_close = handle;
	if (request)
		memcpy(job->request, request, ops->request_size);

	pthread_mutex_lock(&workers->lock);
	if (nt_thread_start(&thread, run_job, job)) {
		free(job);
		job = NULL;
	} else {
		pthread_detach(thread);
		workers->threads++;
		workers->closing += !!handle;
	}
	pthread_mutex_unlock(&workers->lock);
	return job;
}

struct nt_job *nt_job_open(struct nt_workers *workers, const struct nt_job_ops *ops,
			   const void *request)
{
	return start_job(workers, ops, request, NULL);
}

void nt_job_close(struct nt_workers *workers, const struct nt_job_ops *ops, void *handle)
{
	if (handle && !start_job(workers, ops, NULL, handle))
		ops->close(handle);
}

bool nt_job_is_done(struct nt_job *job)
{
	bool done;

	pthread_mutex_lock(&job->workers->lock);
	done = job->done;
	pthread_mutex_unlock(&job->workers->lock);
	return done;
}

void *nt_job_finish(struct nt_job *job)
{
	void *handle = job->handle;

	if (!handle)
		nt_fail(job->error_number, "%s", job->error);
	free(job);
	return handle;
}

void nt_job_abandon(struct nt_job *job)
{
	struct nt_workers *workers = job->workers;
	bool done;

	pthread_mutex_lock(&workers->lock);
	job->abandoned = true;
	done = job->done;
	pthread_mutex_unlock(&workers->lock);
	if (!done)
		return;
	nt_job_close(workers, job->ops, job->handle);
	free(job);
}
