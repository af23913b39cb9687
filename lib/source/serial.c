// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A plain tty, read in user space, and the hunt for its settings. */
#include <sys/ioctl.h>
#include <unistd.h>

#include "live.h"
#include "tty.h"

static const u32 hunted_rates[] = {
	9600, 4800, 115200, 38400, 19200, 57600, 230400, 460800, 921600, 2400, 1200,
};

/*
 * Two stop bits read as one. A quick pass gives up on a little noise. A patient one lets
 * the rest of a long frame go by, and waits for a run of frames that have no checksum.
 */
static const struct pass {
	u8 data_bits;
	u8 parity;
	bool patient;
} passes[] = {
	{ 8, 'N' }, { 8, 'O' }, { 8, 'E' }, { 8, 'N', true },
	{ 7, 'E' }, { 7, 'O' }, { 8, 'O', true }, { 8, 'E', true },
};

#define QUICK_NS	(1200 * NSEC_PER_MSEC)
#define QUICK_BYTES	400
#define PATIENT_NS	(4LL * NSEC_PER_SEC)
#define HUNT_ERRORS	12

struct hunt {
	bool on;
	unsigned int step;	/* 0 is the setting that the port had */
	s64 first_byte_ns;	/* silence says nothing against a setting */
	u64 rejected_bytes;
	unsigned int errors;
};

struct serial_source {
	struct nt_live live;
	struct hunt hunt;
};

static const struct pass *pass_of(unsigned int step)
{
	return &passes[step / ARRAY_SIZE(hunted_rates) % ARRAY_SIZE(passes)];
}

static bool has_failed(const struct hunt *hunt)
{
	bool patient = !hunt->step || pass_of(hunt->step - 1)->patient;

	if (!hunt->on || !hunt->first_byte_ns)
		return false;
	return hunt->errors >= HUNT_ERRORS || (!patient && hunt->rejected_bytes >= QUICK_BYTES) ||
	       navtty_now_ns() - hunt->first_byte_ns > (patient ? PATIENT_NS : QUICK_NS);
}

static enum nt_step try_next_setting(struct serial_source *serial)
{
	struct nt_live *live = &serial->live;
	struct navtty_line line = live->source.line;
	unsigned int step = serial->hunt.step;
	int result;

	/* What the parser holds came with this setting, and may yet speak for it. */
	if (nt_framer_holds_bytes(nt_parser_framer(live->parser))) {
		navtty_parser_pause(live->parser, NAVTTY_PAUSE_END);
		return NT_GOT;
	}
	/* Not every UART can do every rate. */
	do {
		const struct pass *pass = pass_of(step);

		line.baud = hunted_rates[step++ % ARRAY_SIZE(hunted_rates)];
		line.data_bits = pass->data_bits;
		line.parity = pass->parity;
		line.stop_bits = 1;
		result = nt_tty_configure(live->source.fd, live->source.name, &line);
	} while (result && errno == EINVAL && step - serial->hunt.step < ARRAY_SIZE(hunted_rates));
	if (result || (live->marks_errors && nt_tty_mark_errors(live->source.fd)))
		return NT_FAILED;
	serial->hunt = (struct hunt){ .on = true, .step = step };
	nt_live_set_line(live, &line);
	return NT_GOT;
}

static enum nt_step serial_receive(struct nt_live *live)
{
	struct serial_source *serial = (struct serial_source *)live;
	ssize_t size = read(live->source.fd, live->data, sizeof(live->data));
	s64 now_ns = navtty_now_ns();

	if (size < 0 && errno == EAGAIN)
		return has_failed(&serial->hunt) ? try_next_setting(serial) : NT_WAIT;
	/* A tty that has hung up gives either. */
	if (!size || (size < 0 && errno == EIO))
		return NT_ENDED;
	if (size < 0)
		return nt_fail_errno("cannot read %s", live->source.name);
	if (!serial->hunt.first_byte_ns)
		serial->hunt.first_byte_ns = now_ns;
	nt_live_take(live, size, now_ns, NAVTTY_STAMP_USER);
	return NT_GOT;
}

/* Garbage can look like a sentence of unknown content without a checksum. */
static bool judge(struct hunt *hunt, const struct navtty_record_header *header)
{
	if (header->type != NAVTTY_RECORD_FRAME) {
		hunt->rejected_bytes += header->raw_size;
		hunt->errors += header->reject_reason == NAVTTY_REJECT_LINE_ERROR;
		return true;
	}
	hunt->on = header->format == NAVTTY_FORMAT_NMEA && header->checksum != NAVTTY_CHECKSUM_OK;
	return !hunt->on;
}

static enum nt_step serial_next(struct navtty_source *source, struct navtty_record **record)
{
	struct serial_source *serial = (struct serial_source *)source;
	enum nt_step step;

	do {
		step = nt_live_next(source, record);
	} while (step == NT_GOT && serial->hunt.on && !judge(&serial->hunt, &(*record)->header));
	return step;
}

static ssize_t serial_write(struct navtty_source *source, const void *bytes, size_t size)
{
	return write(source->fd, bytes, size);
}

static void serial_release(struct navtty_source *source)
{
	if (source->fd >= 0)
		ioctl(source->fd, TIOCNXCL);
	nt_live_release(source);
}

static const struct nt_source_ops serial_ops = {
	NT_LIVE_OPS,
	.next = serial_next,
	.write = serial_write,
	.release = serial_release,
};

static int open_port(struct nt_live *live, const struct nt_tty_name *name)
{
	struct navtty_line line;
	int fd = nt_tty_open(name, &line);

	live->source.fd = fd;
	if (fd < 0)
		return -1;
	live->has_no_wire = nt_tty_is_pty(fd);
	live->marks_errors = !live->has_no_wire;
	if (live->marks_errors && nt_tty_mark_errors(fd))
		return -1;
	if (live->has_no_wire)
		live->silence = NT_STALLING_SILENCE(NT_MEDIUM_RELAYED);
	nt_tty_lower_batching(fd, &line);
	nt_live_set_line(live, &line);
	return nt_source_watch(&live->source);
}

struct navtty_source *nt_serial_open(const char *name, const char *formats)
{
	struct serial_source *serial;
	struct nt_tty_name parsed;

	if (nt_tty_parse(&parsed, name))
		return NULL;
	serial = nt_live_new(sizeof(*serial), &serial_ops, parsed.path, formats);
	if (!serial)
		return NULL;
	serial->live.receive = serial_receive;
	serial->hunt.on = parsed.hunt;
	if (open_port(&serial->live, &parsed))
		return nt_source_abandon(&serial->live.source);
	return &serial->live.source;
}
