/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Where bytes go. Each kind's structure starts with struct navtty_sink. */
#ifndef NAVTTY_LIB_OUTPUT_SINK_H
#define NAVTTY_LIB_OUTPUT_SINK_H

#include <navtty.h>

#include "error.h"
#include "source/address.h"
#include "source/tty.h"

#define NT_CLIENTS_MAX		64
#define NT_IEC450_SOURCE	"IN0001"

enum nt_sink_kind {
	NT_SINK_SERIAL,
	NT_SINK_UDP,
	NT_SINK_IEC450,
	NT_SINK_LISTEN,
	NT_SINK_PTY,
	NT_SINK_FILE,
};

/* A parsed name, and what only a configuration can say */
struct nt_sink_request {
	enum nt_sink_kind kind;
	struct nt_tty_name device;	/* also the path of a file or of a pty's link */
	struct nt_endpoint endpoint;
	unsigned int clients;
	unsigned int ttl;
	char source_id[sizeof(NT_IEC450_SOURCE)];
};

/* A line of text that is coming back from a receiver */
struct nt_sink_answer {
	u8 bytes[128];
	size_t size;
};

/**
 * struct nt_sink_ops - only @open, @release and a file's @write may block
 * @size:    of the kind's structure
 * @open:    on failure @release still runs
 * @write:   as write(2). ENOTCONN means that nobody listens; a kind that sends
 *           datagrams or has several receivers takes all or nothing.
 * @tend:    take in what has come back; -1 if the sink is lost
 * @unsent:  how many written bytes the receiver has not taken yet
 * @discard: drop those
 * @release: before the descriptor is closed
 */
struct nt_sink_ops {
	size_t size;
	int (*open)(struct navtty_sink *sink, const struct nt_sink_request *request);
	ssize_t (*write)(struct navtty_sink *sink, const u8 *bytes, size_t size);
	int (*tend)(struct navtty_sink *sink);
	size_t (*unsent)(struct navtty_sink *sink);
	void (*discard)(struct navtty_sink *sink);
	void (*release)(struct navtty_sink *sink);
};

struct navtty_sink {
	const struct nt_sink_ops *ops;
	char *name;
	int fd;
	bool patient;			/* navtty_sink_write() was used */
	unsigned int clients;
	u64 clients_dropped;		/* as too slow, or one too many */
	struct nt_sink_answer answer;

	/* Gets each whole line that comes back, if set. */
	void (*answered)(void *data, const u8 *line, size_t size);
	void *answered_data;
};

extern const struct nt_sink_ops nt_serial_sink, nt_udp_sink, nt_iec450_sink, nt_listen_sink;
extern const struct nt_sink_ops nt_pty_sink, nt_file_sink, nt_spooled_file_sink;

/* Touches no device and asks no name server. */
int nt_sink_parse(struct nt_sink_request *request, const char *name);
int nt_iec450_parse(struct nt_endpoint *endpoint, const char *text);

/* With @spool, a file is written by a thread, so that its writes do not block either. */
struct navtty_sink *nt_sink_open(const char *name, const struct nt_sink_request *request,
				 bool spool);

ssize_t nt_sink_write_fd(struct navtty_sink *sink, const u8 *bytes, size_t size);

/* One read(2) of @fd, whose result it returns. Whole lines go to the sink's @answered. */
ssize_t nt_sink_read_answers(struct navtty_sink *sink, int fd, struct nt_sink_answer *answer);

/* A non-blocking socket for the endpoint as the sink's descriptor */
int nt_sink_socket(struct navtty_sink *sink, const struct nt_endpoint *endpoint, int type,
		   struct nt_address *address);

static inline int nt_set_socket_option(int fd, int level, int option, int value)
{
	return setsockopt(fd, level, option, &value, sizeof(value));
}

#endif /* NAVTTY_LIB_OUTPUT_SINK_H */
