// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a user without privilege can do, also as root of a user namespace. */
#include <grp.h>
#include <sched.h>
#include <sys/prctl.h>

#include "lib/harness.h"

#define NOBODY	65534

static void become_nobody(void)
{
	must(!setgroups(0, NULL) && !setgid(NOBODY) && !setuid(NOBODY));
}

/* The port is attached by root, and the test runs as the user. */
FIXTURE(user)
{
	struct port port;
	struct message request;
	uint32_t frames_group;
};

FIXTURE_VARIANT(user)
{
	int namespaces;
};

FIXTURE_VARIANT_ADD(user, plain) { 0 };
FIXTURE_VARIANT_ADD(user, in_user_namespace) { CLONE_NEWUSER };
FIXTURE_VARIANT_ADD(user, in_user_and_net_namespace) { CLONE_NEWUSER | CLONE_NEWNET };

FIXTURE_SETUP(user)
{
	attach_pty(&self->port);
	start_request(&self->request, NAVTTY_CMD_UNSPEC);
	self->frames_group = group_id(NAVTTY_GROUP_FRAMES);
	write_file("/proc/sys/user/max_user_namespaces", "100");
	become_nobody();
	if (!variant->namespaces)
		return;
	must(!prctl(PR_SET_DUMPABLE, 1) && !unshare(variant->namespaces));
	write_file("/proc/self/uid_map", "0 65534 1");
	ASSERT_EQ(0, getuid());
}

FIXTURE_TEARDOWN(user)
{
	close_port(&self->port);
}

/* Another network namespace does not have the family at all. */
static int refusal(int namespaces)
{
	return namespaces & CLONE_NEWNET ? -ENOENT : -EPERM;
}

TEST_F(user, cannot_attach)
{
	ASSERT_EQ(0, set_ldisc(self->port.tty, N_TTY));
	EXPECT_EQ(-EPERM, set_ldisc(self->port.tty, NAVTTY_LDISC));
}

TEST_F(user, cannot_read_or_write_the_sensor)
{
	EXPECT_EQ(-1, open("/dev/navtty0", O_RDONLY));
	EXPECT_EQ(EACCES, errno);
	EXPECT_EQ(-1, open("/dev/navtty0", O_WRONLY));
	EXPECT_EQ(EACCES, errno);

	/* Not even with the tty in hand */
	EXPECT_EQ(-1, write(self->port.tty, "x", 1));
	EXPECT_EQ(-1, read(self->port.tty, self->port.reader.bytes, 1));
}

TEST_F(user, cannot_set_a_port)
{
	self->request.generic.cmd = NAVTTY_CMD_SET_PORT;
	put_u32(&self->request, NAVTTY_A_PORT, self->port.number);
	put_string(&self->request, NAVTTY_A_FORMATS, "gga");
	EXPECT_EQ(refusal(variant->namespaces), ask(&self->request)->error);
}

TEST_F(user, cannot_set_the_clock)
{
	self->request.generic.cmd = NAVTTY_CMD_SET_CLOCK;
	put_u8(&self->request, NAVTTY_A_PPS_MODE, NAVTTY_PPS_SENTENCE_THEN_FALLING);
	EXPECT_EQ(refusal(variant->namespaces), ask(&self->request)->error);
}

TEST_F(user, cannot_inject_a_pulse)
{
	int64_t stamp_ns = now_ns();

	self->request.generic.cmd = NAVTTY_CMD_PULSE;
	put_u8(&self->request, NAVTTY_A_PULSE_EDGE, NAVTTY_EDGE_RISING);
	put(&self->request, NAVTTY_A_PULSE_STAMP_NS, &stamp_ns, sizeof(stamp_ns));
	EXPECT_EQ(refusal(variant->namespaces), ask(&self->request)->error);
}

/* The detach returns only when the port's records have been sent. */
static void send_frame_and_detach(struct port *port)
{
	send_text(port, HDT);
	must(has_raw(next_data(&port->reader), HDT));
	must(!set_ldisc(port->tty, N_TTY));
}

TEST_F(user, cannot_listen_to_frames)
{
	int fd = netlink_open();

	/* In a network of one's own the group can be joined, but nothing is sent there. */
	EXPECT_EQ(variant->namespaces & CLONE_NEWNET ? 0 : -EPERM,
		  join_group(fd, self->frames_group));
	send_frame_and_detach(&self->port);
	EXPECT_EQ(0, poll_for(fd, POLLIN, 0));
}

TEST(anyone_may_see_the_status_and_the_events)
{
	struct message event;
	struct port port;
	int events;

	attach_pty(&port);
	become_nobody();
	events = listen_to(NAVTTY_GROUP_EVENTS);
	EXPECT_EQ(0, get_counter(port.number, NAVTTY_COUNTER_FRAMES));
	EXPECT_EQ(NAVTTY_CLOCK_HOST, get_clock().state);
	close_port(&port);
	receive_command(events, NAVTTY_CMD_PORT_DETACHED, &event);
}

TEST(joining_before_the_module_is_loaded_gains_nothing)
{
	int fd = netlink_open();
	struct port port;
	uint32_t group;
	pid_t child;

	ASSERT_EQ(0, run("modprobe navtty"));
	group = group_id(NAVTTY_GROUP_FRAMES);
	ASSERT_EQ(0, run("rmmod navtty"));
	child = fork();
	if (!child) {
		become_nobody();
		_exit(-join_group(fd, group));
	}
	ASSERT_EQ(0, exit_status(child));

	attach_pty(&port);
	ASSERT_EQ(group, group_id(NAVTTY_GROUP_FRAMES));
	send_frame_and_detach(&port);
	EXPECT_EQ(0, poll_for(fd, POLLIN, 0));
}

TEST_HARNESS_MAIN
