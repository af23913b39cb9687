// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Races and allocation failures. The verdict comes mostly from the kernel's own
 * checks, which fail the run. $NAVTTY_ROUNDS sets the length of the race.
 */
#include <sys/mman.h>

#include "lib/harness.h"

#define DEFAULT_ROUNDS	24
#define RACE_LIMIT_S	7200
#define PAUSE_US	3000

/* Each makes one attempt, and returns whether it met an attached port. */
static bool race_reader(unsigned int step)
{
	static uint8_t records[NAVTTY_RECORD_MAX];
	int fd = open("/dev/navtty0", O_RDONLY | (step % 2 ? O_NONBLOCK : 0));
	bool got = false;

	for (int i = 0; fd >= 0 && i < 5 && (step % 2 == 0 || poll_for(fd, POLLIN, 100)); i++)
		got |= read(fd, records, sizeof(records)) > 0;
	close(fd);
	return got;
}

static bool race_writer(unsigned int step)
{
	static const char bytes[6000];
	int fd = open("/dev/navtty0", O_WRONLY);
	bool sent = fd >= 0 && poll_for(fd, POLLOUT, 100) &&
		    write(fd, bytes, step % 8 ? 10 : sizeof(bytes)) > 0;

	close(fd);
	return sent;
}

static bool race_termios(unsigned int step)
{
	int tty = open(SIM_TTY, O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct termios termios;
	uint32_t number;
	bool attached = tty >= 0 && !ioctl(tty, NAVTTY_IOC_GET_PORT, &number);

	if (attached && !tcgetattr(tty, &termios)) {
		termios.c_iflag &= ~INPCK;
		cfsetspeed(&termios, step % 2 ? B921600 : B460800);
		tcsetattr(tty, TCSANOW, &termios);
		tcflush(tty, TCIOFLUSH);
	}
	close(tty);
	return attached;
}

static bool race_requests(unsigned int step)
{
	inject_pulse(step % 2, now_ns());
	set_number(0, NAVTTY_A_INTERRUPT_STAMPS, step % 4 != 0);
	return !set_formats(0, step % 2 ? "auto" : "hdt tss1")->error;
}

static bool race_listener(unsigned int step)
{
	int fd = listen_to(NAVTTY_GROUP_FRAMES);
	bool got = poll_for(fd, POLLIN, 100);

	close(fd);
	return got;
}

static bool race_sensor(unsigned int step)
{
	static const char bytes[] = HDT "noise" HDT "$HEHDT,1";
	int fd = open(SIM_FILES "ttySIM0/rx", O_WRONLY | O_NONBLOCK);
	bool sent = write(fd, bytes, sizeof(bytes) - 1) > 0;

	close(fd);
	if (step % 8 == 0)
		set_sim(0, step % 16 ? "framing_errors" : "overruns", 1);
	return sent;
}

static bool (*const racers[])(unsigned int step) = {
	race_reader, race_reader, race_writer, race_termios, race_requests, race_listener,
	race_sensor,
};

struct race {
	_Atomic bool over;
	_Atomic unsigned int hits[ARRAY_SIZE(racers)];
};

static pid_t start_racer(struct race *race, size_t index)
{
	pid_t child = fork();

	must(child >= 0);
	if (child)
		return child;
	for (unsigned int step = 0; !race->over; step++) {
		race->hits[index] += racers[index](step);
		usleep(PAUSE_US);
	}
	_exit(0);
}

static void attach_and_end(int round, unsigned int *seed)
{
	int tty = open_tty(SIM_TTY);

	must(!set_ldisc(tty, NAVTTY_LDISC));
	must(unload_module() == -EWOULDBLOCK);
	usleep(rand_r(seed) % 60000);
	switch (round % 4) {
	case 0:
		must(!set_ldisc(tty, N_TTY));
		break;
	case 1:
		must(!ioctl(tty, TIOCVHANGUP));
		break;
	case 2:
		set_sim(0, "plugged", 0);
		close(tty);
		set_sim(0, "plugged", 1);
		return;
	default:
		/* The last close, which may be a racer's */
		break;
	}
	close(tty);
}

FIXTURE(stress)
{
	int rounds;
};

FIXTURE_SETUP(stress)
{
	const char *rounds = getenv("NAVTTY_ROUNDS");

	self->rounds = rounds ? (int)strtol(rounds, NULL, 10) : DEFAULT_ROUNDS;
	ASSERT_EQ(0, run("modprobe -a navtty navtty_sim"));
}

FIXTURE_TEARDOWN(stress)
{
	set_sim(0, "storm_hz", 0);
}

TEST_F_TIMEOUT(stress, every_end_of_a_port_races_with_every_use, RACE_LIMIT_S)
{
	struct race *race = mmap(NULL, sizeof(*race), PROT_READ | PROT_WRITE,
				 MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	pid_t children[ARRAY_SIZE(racers)];
	unsigned int seed = 1;

	ASSERT_NE(MAP_FAILED, race);
	set_sim(0, "storm_hz", 50);
	for (size_t i = 0; i < ARRAY_SIZE(racers); i++)
		children[i] = start_racer(race, i);
	for (int round = 0; round < self->rounds; round++)
		attach_and_end(round, &seed);
	race->over = true;

	for (size_t i = 0; i < ARRAY_SIZE(racers); i++) {
		EXPECT_EQ(0, exit_status(children[i]));
		EXPECT_TRUE(race->hits[i] > 0);
		printf("# note: racer %zu met the port %u times\n", i, race->hits[i]);
	}
	fflush(stdout);
	EXPECT_NE(0, access("/dev/navtty0", F_OK));
	EXPECT_EQ(0, unload_module());
}

static void allow_injection(void)
{
	write_file("/sys/kernel/debug/failslab/verbose", "0");
	write_file("/sys/kernel/debug/failslab/ignore-gfp-wait", "N");
	write_file("/sys/kernel/debug/fail_page_alloc/verbose", "0");
	write_file("/sys/kernel/debug/fail_page_alloc/ignore-gfp-wait", "N");
	write_file("/sys/kernel/debug/fail_page_alloc/ignore-gfp-highmem", "N");
	write_file("/sys/kernel/debug/fail_page_alloc/min-order", "0");
}

/* Attach with the @nth allocation failing. Returns whether there were as many. */
static bool attach_failing(int tty, int nth, int *error)
{
	int control = open("/proc/thread-self/fail-nth", O_RDWR);
	char text[16] = "";

	must(control >= 0 && dprintf(control, "%d", nth) > 0);
	*error = set_ldisc(tty, NAVTTY_LDISC);
	must(pread(control, text, sizeof(text) - 1, 0) > 0);
	write_all(control, "0", 1);
	close(control);
	return text[0] == '0';
}

TEST_F(stress, an_attach_survives_the_failure_of_each_allocation)
{
	int tty, nth, error, refusals = 0;
	bool injected = true;
	struct port port;

	if (access("/sys/kernel/debug/failslab", F_OK))
		SKIP(return, "this kernel has no fault injection");
	allow_injection();
	tty = open_tty(SIM_TTY);
	for (nth = 1; injected; nth++) {
		injected = attach_failing(tty, nth, &error);
		refusals += error != 0;
		ASSERT_EQ(!error, !access("/sys/class/navtty/navtty0", F_OK));
		ASSERT_EQ(0, set_ldisc(tty, N_TTY));
	}
	printf("# note: %d allocations, of which %d are vital\n", nth - 2, refusals);
	fflush(stdout);
	EXPECT_GT(refusals, 2);
	close(tty);

	attach_sim(&port);
	EXPECT_EQ(0, port.number);
	close_port(&port);
	EXPECT_EQ(0, unload_module());
}

TEST_HARNESS_MAIN
