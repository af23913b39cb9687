// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Keeps something open, and logs each fault once and each return with its gap. */
#include <stdlib.h>
#include <syslog.h>

#include "engine.h"

#define RETRY_NS	(NT_SECOND_NS / 2)
#define SLOW_OPEN_NS	(3 * NT_SECOND_NS)

/* Opening proves little: a connection can still be refused, and a disk still be full. */
#define PROBATION_NS	(3 * NT_SECOND_NS)

int nt_resource_init(struct nt_resource *resource, const struct nt_job_ops *ops,
		     const void *request)
{
	*resource = (struct nt_resource){ .ops = ops, .retry_ns = -NT_NO_DEADLINE };
	resource->request = nt_zalloc(ops->request_size);
	if (!resource->request)
		return -1;
	memcpy(resource->request, request, ops->request_size);
	return 0;
}

bool nt_resource_asks(const struct nt_resource *resource, const void *request)
{
	return resource->request &&
	       !memcmp(resource->request, request, resource->ops->request_size);
}

void nt_resource_lose(struct navtty_engine *engine, struct nt_resource *resource)
{
	if (!resource->fault[0])
		resource->lost_ns = engine->now_ns;
	if (strncmp(resource->fault, navtty_last_error(), sizeof(resource->fault) - 1) != 0) {
		snprintf(resource->fault, sizeof(resource->fault), "%s", navtty_last_error());
		nt_log(engine, LOG_ERR, "%s: %s; still trying", resource->label, resource->fault);
	}
	nt_job_close(engine->workers, resource->ops, resource->handle);
	resource->handle = NULL;
	resource->tried = true;
	resource->retry_ns = engine->now_ns + RETRY_NS;
}

void nt_resource_confirm(struct navtty_engine *engine, struct nt_resource *resource)
{
	if (!resource->fault[0])
		return;
	resource->fault[0] = '\0';
	resource->gaps++;
	resource->last_gap_ns = resource->opened_ns - resource->lost_ns;
	nt_log(engine, LOG_WARNING, "%s: back after a gap of %.1f s", resource->label,
	       (double)resource->last_gap_ns / NT_SECOND_NS);
}

bool nt_resource_tend(struct navtty_engine *engine, struct nt_resource *resource)
{
	if (resource->handle && engine->now_ns - resource->opened_ns > PROBATION_NS)
		nt_resource_confirm(engine, resource);
	if (resource->handle || !resource->request || engine->now_ns < resource->retry_ns)
		return false;
	if (!resource->job) {
		resource->job = nt_job_open(engine->workers, resource->ops, resource->request);
		resource->retry_ns = engine->now_ns;
		if (!resource->job)
			nt_resource_lose(engine, resource);
		return false;
	}
	if (!nt_job_is_done(resource->job)) {
		if (!resource->fault[0] && engine->now_ns - resource->retry_ns > SLOW_OPEN_NS) {
			nt_fail(ETIMEDOUT, "opening it does not finish");
			nt_resource_lose(engine, resource);
		}
		return false;
	}
	resource->handle = nt_job_finish(resource->job);
	resource->job = NULL;
	resource->tried = true;
	resource->opened_ns = engine->now_ns;
	if (!resource->handle)
		nt_resource_lose(engine, resource);
	return resource->handle;
}

void nt_resource_release(struct navtty_engine *engine, struct nt_resource *resource)
{
	if (resource->job)
		nt_job_abandon(resource->job);
	nt_job_close(engine->workers, resource->ops, resource->handle);
	free(resource->request);
	*resource = (struct nt_resource){};
}
