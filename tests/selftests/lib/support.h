/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What the selftests share. It uses only the uAPI, so that it checks the module
 * and not the library. A helper that cannot do its job fails the test.
 */
#ifndef SELFTESTS_SUPPORT_H
#define SELFTESTS_SUPPORT_H

#include <errno.h>
#include <fcntl.h>
#include <linux/genetlink.h>
#include <linux/navtty.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define MILLISECOND_NS	1000000LL
#define SECOND_NS	1000000000LL

/* For anything that must happen. An emulated guest on a busy host is slow. */
#define PATIENCE_MS	60000

#define SIM_FILES	"/sys/kernel/debug/navtty_sim/"
#define SIM_TTY		"/dev/ttySIM0"

#define HDT		"$HEHDT,123.45,T*1E\r\n"
#define HDT_HEADING	123450000000LL

void fail(const char *what, const char *file, int line) __attribute__((noreturn));
#define must(condition)	((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))

/* Poll for @condition. */
#define await(condition) do {							\
	int64_t deadline_ns = now_ns() + PATIENCE_MS * MILLISECOND_NS;		\
										\
	while (!(condition)) {							\
		if (now_ns() > deadline_ns)					\
			fail("in time: " #condition, __FILE__, __LINE__);	\
		usleep(5000);							\
	}									\
} while (0)

/*
 * The system
 */

int64_t now_ns(void);	/* on CLOCK_MONOTONIC_RAW */
void sleep_until(int64_t time_ns);
void write_all(int fd, const void *bytes, size_t size);
void write_file(const char *path, const char *text);
short poll_for(int fd, short events, int timeout_ms);

/* Returns the exit status of a command, whose words are separated by single spaces. */
int run(const char *format, ...) __attribute__((format(printf, 1, 2)));
int exit_status(pid_t child);

/* Wait until @child has blocked in a system call. */
void await_sleep(pid_t child);

int unload_module(void);	/* 0, or a negative errno */

/* Load navtty.ko afresh. */
int reload_module(const char *parameters);

/* Lines of the kernel's log that hold @text */
int count_log_lines(const char *text);

/*
 * Ports
 */

struct reader {
	int fd;
	size_t at;
	size_t size;
	uint8_t bytes[NAVTTY_RECORD_MAX] __attribute__((aligned(8)));
};

struct port {
	int tty;		/* has the line discipline */
	int wire;		/* the sensor's end */
	uint32_t number;
	struct reader reader;
};

int open_tty(const char *path);
int open_pty(int *master);
int set_ldisc(int tty, int number);
void set_baud(int tty, speed_t speed);

void attach(struct port *port, int tty, int wire);
void attach_uart(struct port *port);	/* $PORT_A, wired to $PORT_B */
void attach_pty(struct port *port);
void attach_sim(struct port *port);	/* /dev/ttySIM0 */
void close_port(struct port *port);

/* Write one of the control files of /dev/ttySIM@index. */
void set_sim(int index, const char *name, long long value);

void send_text(const struct port *port, const char *text);

/* Send "$", @body, its checksum and CR LF. */
void send_sentence(const struct port *port, const char *body);

void open_reader(struct reader *reader, uint32_t number);

/* These check the layout of each record, and return NULL at the end of the file. */
const struct navtty_record_header *next_record(struct reader *reader);
const struct navtty_record_header *next_of_type(struct reader *reader, int type);

/* The next record that has raw bytes */
const struct navtty_record_header *next_data(struct reader *reader);

bool has_raw(const struct navtty_record_header *record, const char *text);
int64_t value_of(const struct navtty_record_header *record, uint32_t quantity);

/*
 * Netlink
 */

struct message {
	struct nlmsghdr header;
	struct genlmsghdr generic;
	uint8_t attributes[NAVTTY_RECORD_MAX + 64];
};

struct answer {
	int error;		/* 0, or a negative errno */
	char text[128];		/* of the extended ack */
	uint32_t offset;	/* of the attribute at fault, or 0 */
	struct message reply;
};

int netlink_open(void);
uint32_t group_id(const char *name);
int join_group(int fd, uint32_t id);	/* 0, or a negative errno */

/* A socket that is in the group */
int listen_to(const char *name);

void start_request(struct message *request, uint8_t command);
void put(struct message *request, uint16_t type, const void *bytes, size_t size);
void put_u8(struct message *request, uint16_t type, uint8_t value);
void put_u32(struct message *request, uint16_t type, uint32_t value);
void put_string(struct message *request, uint16_t type, const char *text);

/* The answer is valid until the next request. */
const struct answer *ask(const struct message *request);
const struct answer *ask_on(int fd, const struct message *request);

void receive(int fd, struct message *message);
void receive_command(int fd, uint8_t command, struct message *message);

/* An attribute's payload, or NULL; the others need it to be there. */
const void *find(const struct message *message, uint16_t type);
uint64_t number_in(const struct message *message, uint16_t type);

const struct message *get_port(uint32_t number);
uint64_t get_counter(uint32_t number, uint16_t counter);
struct navtty_clock_status get_clock(void);

/* Set one attribute of a port. Numbers are sent with the width that the uAPI gives them. */
const struct answer *set_number(uint32_t number, uint16_t type, uint32_t value);
const struct answer *set_formats(uint32_t number, const char *formats);
const struct answer *inject_pulse(uint8_t edge, int64_t stamp_ns);

#endif /* SELFTESTS_SUPPORT_H */
