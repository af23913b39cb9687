/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_UTILS_NAVTTYD_H
#define NAVTTY_UTILS_NAVTTYD_H

#include <pthread.h>
#include <syslog.h>
#include <time.h>

#include "common.h"

#define NS_PER_S	1000000000LL

/* Returns the thread's result, or NULL if it is stuck on a disk or a network. */
static inline void *join_briefly(pthread_t thread)
{
	struct timespec until;
	void *result = NULL;

	clock_gettime(CLOCK_REALTIME, &until);
	until.tv_sec += 2;
	if (pthread_timedjoin_np(thread, &result, &until))
		pthread_detach(thread);
	return result;
}

/* log.c: any thread may log, and none waits for standard error. */
int log_start(void);
void log_stop(void);
navtty_log_fn log_line;
__printf(2, 3) void log_printf(int priority, const char *format, ...);

/* mqtt.c: a thread of its own talks to the broker. */
void mqtt_configure(const struct navtty_config *config);
void mqtt_stop(void);
navtty_publish_fn mqtt_publish;

/* service.c: what systemd and the scheduler are told */
void service_notify(const char *state);
void service_keep_watchdog(void);
void service_set_priority(const struct navtty_config *config);

#endif /* NAVTTY_UTILS_NAVTTYD_H */
