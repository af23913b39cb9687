// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Being a service: systemd's notifications and watchdog, and real-time scheduling. */
#include <errno.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "navttyd.h"

/* The protocol is one datagram, which is not worth libsystemd's memory. */
void service_notify(const char *state)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd;

	if (!path || strlen(path) >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, strlen(path));
	if (*path == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	sendto(fd, state, strlen(state), 0, (struct sockaddr *)&address,
	       offsetof(struct sockaddr_un, sun_path) + strlen(path));
	close(fd);
}

void service_keep_watchdog(void)
{
	static int64_t due_ns;
	int64_t now_ns = navtty_now_ns();

	if (now_ns < due_ns)
		return;
	due_ns = now_ns + NS_PER_S;
	if (getenv("WATCHDOG_USEC"))
		service_notify("WATCHDOG=1");
}

/* Only the loop's own thread runs in real time: the threads that it starts do not inherit it. */
void service_set_priority(const struct navtty_config *config)
{
	static int tried_priority;
	struct sched_param parameters = {};
	struct rlimit lockable;
	double priority = 0;

	navtty_config_get_number(config, "daemon", "realtime_priority", &priority);
	parameters.sched_priority = (int)priority;
	if (parameters.sched_priority == tried_priority)
		return;
	tried_priority = parameters.sched_priority;
	if (sched_setscheduler(0, (priority ? SCHED_FIFO : SCHED_OTHER) | SCHED_RESET_ON_FORK,
			       &parameters)) {
		log_printf(LOG_WARNING, "outputs may be late under load: no real-time priority: %s",
			   strerror(errno));
		return;
	}
	/* Under a limit, locking would make later allocations fail. */
	if (priority && !getrlimit(RLIMIT_MEMLOCK, &lockable) && lockable.rlim_cur == RLIM_INFINITY)
		mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT);
}
