// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The PPS core stamps on CLOCK_REALTIME, which is stepped and slewed, and the clock counts
 * on CLOCK_MONOTONIC_RAW. The slew is measured just after each edge and taken out. The
 * kernel says when there was a step, and an edge that may have crossed one is dropped.
 */
#include <fcntl.h>
#include <limits.h>
#include <linux/pps.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "clock.h"
#include "host_time.h"
#include "thread.h"

#define WAIT_NS		(200 * NSEC_PER_MSEC)	/* bounds the time that stopping takes */
#define SLEW_SPAN_NS	(5 * NSEC_PER_MSEC)
#define EDGE_AGE_MAX_NS	(250 * NSEC_PER_MSEC)
#define REOPEN_NS	(5LL * NSEC_PER_SEC)	/* an unplugged source only falls silent */

struct nt_relay {
	struct navtty_clock *clock;
	char *device;
	int pps_fd;
	int step_fd;
	struct pps_kinfo seen;
	s64 active_ns;
	atomic_bool stopping;
	pthread_t thread;
};

static int fetch(const struct nt_relay *relay, struct pps_kinfo *info, s32 wait_ns)
{
	struct pps_fdata data = { .timeout.nsec = wait_ns };

	if (ioctl(relay->pps_fd, PPS_FETCH, &data))
		return -1;
	*info = data.info;
	return 0;
}

static int open_device(struct nt_relay *relay)
{
	struct pps_kparams parameters;
	int modes;

	relay->active_ns = navtty_now_ns();
	relay->pps_fd = open(relay->device, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (relay->pps_fd < 0)
		return nt_fail_errno("cannot open %s", relay->device);
	if (ioctl(relay->pps_fd, PPS_GETCAP, &modes) ||
	    ioctl(relay->pps_fd, PPS_GETPARAMS, &parameters) || fetch(relay, &relay->seen, 0))
		return nt_fail(ENOTTY, "%s is no PPS source", relay->device);
	/* The other edge shows a wrong choice of edge. It needs CAP_SYS_TIME, and is optional. */
	if (modes & ~parameters.mode & PPS_CAPTUREBOTH) {
		parameters.mode |= modes & PPS_CAPTUREBOTH;
		ioctl(relay->pps_fd, PPS_SETPARAMS, &parameters);
	}
	return 0;
}

static void close_device(struct nt_relay *relay)
{
	if (relay->pps_fd >= 0)
		close(relay->pps_fd);
	relay->pps_fd = -1;
}

/*
 * If the host clock was stepped since the last call, take all edges so far as seen.
 * The timer never expires; setting the clock cancels it.
 */
static bool forget_if_stepped(struct nt_relay *relay)
{
	const struct itimerspec never = { .it_value.tv_sec = LONG_MAX };
	int flags = TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET;
	bool stepped = timerfd_settime(relay->step_fd, flags, &never, NULL) && errno == ECANCELED;

	if (stepped)
		fetch(relay, &relay->seen, 0);
	return stepped;
}

static void pause_for(s64 duration_ns)
{
	struct timespec duration = nt_ns_to_timespec(duration_ns);

	nanosleep(&duration, NULL);
}

static s64 edge_time_ns(const struct pps_kinfo *info, enum navtty_edge edge)
{
	const struct pps_ktime *time = edge == NAVTTY_EDGE_RISING ? &info->assert_tu :
								    &info->clear_tu;

	return time->sec * NSEC_PER_SEC + time->nsec;
}

static void pass_on(struct nt_relay *relay, const struct pps_kinfo *info)
{
	const bool is_new[] = {
		[NAVTTY_EDGE_RISING] = info->assert_sequence != relay->seen.assert_sequence,
		[NAVTTY_EDGE_FALLING] = info->clear_sequence != relay->seen.clear_sequence,
	};
	int earlier = edge_time_ns(info, NAVTTY_EDGE_FALLING) <
		      edge_time_ns(info, NAVTTY_EDGE_RISING);
	struct nt_host_time first = nt_host_time_now(), second;

	relay->seen = *info;
	relay->active_ns = first.raw_ns;
	pause_for(SLEW_SPAN_NS);
	second = nt_host_time_now();
	if (forget_if_stepped(relay))
		return;
	for (int i = 0; i < 2; i++) {
		enum navtty_edge edge = earlier ^ i;
		s64 real_ns = edge_time_ns(info, edge);

		if (is_new[edge] && real_ns <= first.real_ns &&
		    first.real_ns - real_ns < EDGE_AGE_MAX_NS)
			nt_clock_add_external_edge(relay->clock, edge,
						   nt_host_time_to_raw_ns(real_ns, first, second));
	}
}

static bool has_news(const struct nt_relay *relay, const struct pps_kinfo *info)
{
	return info->assert_sequence != relay->seen.assert_sequence ||
	       info->clear_sequence != relay->seen.clear_sequence;
}

/* A waiting fetch sees only edges that come after it starts. */
static void relay_once(struct nt_relay *relay)
{
	struct pps_kinfo info;

	forget_if_stepped(relay);
	if (fetch(relay, &info, 0))
		pause_for(WAIT_NS);
	else if (has_news(relay, &info) || !fetch(relay, &info, WAIT_NS))
		pass_on(relay, &info);
}

static void *run(void *argument)
{
	struct nt_relay *relay = argument;

	while (!atomic_load(&relay->stopping)) {
		relay_once(relay);
		if (navtty_now_ns() - relay->active_ns > REOPEN_NS) {
			close_device(relay);
			open_device(relay);
		}
	}
	return NULL;
}

static void release(struct nt_relay *relay)
{
	int error_number = errno;

	close_device(relay);
	if (relay->step_fd >= 0)
		close(relay->step_fd);
	free(relay->device);
	free(relay);
	errno = error_number;
}

struct nt_relay *nt_relay_start(struct navtty_clock *clock, const char *device)
{
	struct nt_relay *relay = nt_zalloc(sizeof(*relay));

	if (!relay)
		return NULL;
	relay->clock = clock;
	relay->pps_fd = -1;
	relay->device = strdup(device);
	relay->step_fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
	if (!relay->device || relay->step_fd < 0)
		nt_fail_errno("cannot relay %s", device);
	else if (!open_device(relay) && !nt_thread_start(&relay->thread, run, relay))
		return relay;
	release(relay);
	return NULL;
}

void nt_relay_stop(struct nt_relay *relay)
{
	if (!relay)
		return;
	atomic_store(&relay->stopping, true);
	pthread_join(relay->thread, NULL);
	release(relay);
}
