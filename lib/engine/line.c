// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A way out that never blocks, and that drops what has grown old on it. */
#include <stdlib.h>
#include <sys/ioctl.h>
#include <syslog.h>

#include "core/stamps.h"
#include "engine.h"

#define QUEUE_SIZE_MAX	((size_t)64 * 1024)
#define QUEUE_RETRY_NS	(5 * NSEC_PER_MSEC)

/* Nothing joins a serial line that is this far behind, or stays with a receiver this long. */
#define BACKLOG_MAX_NS	NT_SECOND_NS

struct sink_request {
	char name[NT_LABEL_SIZE];
	struct nt_sink_request sink;
};

static void *open_sink(const void *data)
{
	const struct sink_request *request = data;

	return nt_sink_open(request->name, &request->sink, true);
}

static void close_sink(void *sink)
{
	navtty_sink_close(sink);
}

static const struct nt_job_ops sink_job = { sizeof(struct sink_request), open_sink, close_sink };

static int request_sink(struct nt_line *line, const struct nt_output_params *output)
{
	struct sink_request request;

	if (nt_sink_parse(&request.sink, output->destination))
		return -1;
	snprintf(request.name, sizeof(request.name), "%s", output->destination);
	snprintf(request.sink.source_id, sizeof(request.sink.source_id), "%s",
		 output->source_id.text);
	request.sink.clients = (unsigned int)output->clients.number;
	request.sink.ttl = (unsigned int)output->ttl.number;
	if (nt_resource_init(&line->sink, &sink_job, &request))
		return -1;
	snprintf(line->sink.label, sizeof(line->sink.label), "output to %s", output->to.text);
	return 0;
}

struct nt_line *nt_line_new(struct navtty_engine *engine, const struct nt_output_params *output)
{
	struct nt_line *line = nt_zalloc(sizeof(*line));

	if (!line || (output->route == NT_ROUTE_SINK && request_sink(line, output))) {
		free(line);
		return NULL;
	}
	line->engine = engine;
	line->params = output;
	return line;
}

void nt_line_free(struct nt_line *line)
{
	nt_resource_release(line->engine, &line->sink);
	nt_buffer_release(&line->queue);
	free(line);
}

void nt_line_reset(struct nt_line *line)
{
	nt_buffer_clear(&line->queue);
	line->busy_until_ns = line->engine->now_ns;
	line->strobe_bits = 0;
}

static void lose_sink(struct nt_line *line)
{
	nt_resource_lose(line->engine, &line->sink);
	nt_line_reset(line);
}

static u32 character_ns(const struct nt_line *line)
{
	const struct navtty_line *params;

	if (!line->port)
		return nt_line_character_ns(&line->params->line);
	params = navtty_source_get_line(line->port->source);
	return params ? nt_line_character_ns(params) : 0;
}

/* A port that is still trying baud rates would send a sensor garbage. */
bool nt_line_is_open(const struct nt_line *line)
{
	const struct nt_port *port = line->port;

	if (!port)
		return line->sink.handle || !line->sink.request;
	return port->source &&
	       (port->has_framed || !port->section->port.is_tty || port->section->port.line.baud);
}

bool nt_line_is_starting(const struct nt_line *line)
{
	const struct nt_resource *way = line->port ? &line->port->resource : &line->sink;

	return way->request && !way->tried;
}

bool nt_line_is_behind(const struct nt_line *line)
{
	return line->busy_until_ns - line->engine->now_ns > BACKLOG_MAX_NS;
}

/* Returns how many bytes were taken, or -1 if the rest is not worth keeping. */
static ssize_t write_some(struct nt_line *line, const u8 *bytes, size_t size)
{
	struct navtty_sink *sink = line->sink.handle;
	size_t done = 0;

	if (line->port)
		return navtty_source_write(line->port->source, bytes, size);
	while (done < size) {
		ssize_t taken = sink->ops->write(sink, bytes + done, size - done);

		if (!taken || (taken < 0 && errno == EAGAIN))
			break;
		if (taken < 0 && errno != ENOTCONN && errno != EMSGSIZE) {
			nt_fail_errno("cannot write to %s", sink->name);
			lose_sink(line);
		}
		if (taken < 0)
			return -1;
		done += taken;
		line->written_since_check += taken;
	}
	return (ssize_t)done;
}

static bool publish(struct nt_line *line, const u8 *bytes, size_t size, const char *subtopic)
{
	struct navtty_engine *engine = line->engine;
	char topic[2 * NT_LABEL_SIZE];

	if (!engine->publish)
		return false;
	snprintf(topic, sizeof(topic), "%s%s%s", strchr(line->params->destination, ':') + 1,
		 subtopic ? "/" : "", subtopic ?: "");
	engine->publish(engine->publish_data, topic, bytes, size, false);
	return true;
}

bool nt_line_write(struct nt_line *line, const void *bytes, size_t size, const char *subtopic)
{
	s64 now_ns = line->engine->now_ns;
	ssize_t taken = 0;

	if (!line->port && line->params->route == NT_ROUTE_MQTT)
		return publish(line, bytes, size, subtopic);
	if (!nt_line_is_open(line) || nt_line_is_behind(line) ||
	    line->queue.size + size > QUEUE_SIZE_MAX)
		return false;
	if (!line->queue.size) {
		taken = write_some(line, bytes, size);
		/* A serial line soon has room. Elsewhere only a begun telegram waits. */
		if (taken < 0 || (!taken && !character_ns(line)))
			return false;
		line->queue_moved_ns = now_ns;
	}
	nt_buffer_add(&line->queue, (const u8 *)bytes + taken, size - taken);
	line->busy_until_ns = max(line->busy_until_ns, now_ns) + (s64)size * character_ns(line);
	return true;
}

static int strobe_bit(const struct nt_output_params *output)
{
	static const int bits[] = { [NT_MODEM_RTS] = TIOCM_RTS, [NT_MODEM_DTR] = TIOCM_DTR };

	return bits[(int)output->strobe.number];
}

void nt_line_strobe(struct nt_line *line, const struct nt_output_params *output)
{
	struct navtty_sink *sink = line->sink.handle;
	int bit = strobe_bit(output);

	if (!bit || !sink || ioctl(sink->fd, TIOCMBIS, &bit))
		return;
	line->strobe_bits |= bit;
	line->strobe_until_ns = line->engine->now_ns +
				nt_param_ns(&output->strobe_ms, NSEC_PER_MSEC);
}

static void end_strobe(struct nt_line *line)
{
	struct navtty_sink *sink = line->sink.handle;

	if (ioctl(sink->fd, TIOCMBIC, &line->strobe_bits))
		nt_log(line->engine, LOG_ERR, "%s: it has no modem line for a strobe",
		       line->sink.label);
	line->strobe_bits = 0;
}

static bool is_file(const struct nt_line *line)
{
	return !line->port && line->params->sink_kind == NT_SINK_FILE;
}

static void move_queue(struct nt_line *line)
{
	struct nt_buffer *queue = &line->queue;
	ssize_t taken = write_some(line, queue->data, queue->size);
	s64 stalled_ns = line->queue_moved_ns + BACKLOG_MAX_NS;
	s64 now_ns = line->engine->now_ns;

	if (taken > 0) {
		queue->size -= taken;
		memmove(queue->data, queue->data + taken, queue->size);
		line->queue_moved_ns = now_ns;
	} else if (taken < 0 || (!is_file(line) && now_ns > stalled_ns)) {
		line->flushes++;
		nt_line_reset(line);
	}
}

s64 nt_line_run(struct nt_line *line)
{
	s64 now_ns = line->engine->now_ns;

	if (line->strobe_bits && now_ns >= line->strobe_until_ns)
		end_strobe(line);
	if (line->queue.size)
		move_queue(line);
	return min(line->strobe_bits ? line->strobe_until_ns : NT_NO_DEADLINE,
		   line->queue.size ? now_ns + QUEUE_RETRY_NS : NT_NO_DEADLINE);
}

/* More waits than was written since the last check: some of it is from before that. */
static void drop_old_bytes(struct nt_line *line, struct navtty_sink *sink)
{
	s64 now_ns = line->engine->now_ns;

	if (!sink->ops->unsent || now_ns < line->check_ns)
		return;
	if (sink->ops->unsent(sink) > line->written_since_check) {
		sink->ops->discard(sink);
		nt_buffer_clear(&line->queue);
		if (!line->flushes++)
			nt_log(line->engine, LOG_WARNING,
			       "%s: its receiver has stalled; old data is dropped", line->sink.label);
	}
	line->written_since_check = 0;
	line->check_ns = max(now_ns, line->busy_until_ns) + BACKLOG_MAX_NS;
}

static void start_writing(struct nt_line *line, struct navtty_sink *sink)
{
	const struct nt_output *output;

	sink->answered = nt_alarms_answered;
	sink->answered_data = line;
	/* Opening a port raises both modem lines, and a strobe starts from low. */
	nt_for_each(output, line->engine->plan, output)
		if (output->line == line)
			line->strobe_bits |= strobe_bit(output->params);
	if (line->strobe_bits)
		end_strobe(line);
	if (!line->sink.fault[0])
		nt_log(line->engine, LOG_INFO, "%s: opened", line->sink.label);
}

void nt_line_tend(struct nt_line *line)
{
	struct navtty_sink *sink;

	if (nt_resource_tend(line->engine, &line->sink))
		start_writing(line, line->sink.handle);
	sink = line->sink.handle;
	if (sink && sink->ops->tend && sink->ops->tend(sink))
		lose_sink(line);
	else if (sink)
		drop_old_bytes(line, sink);
}
