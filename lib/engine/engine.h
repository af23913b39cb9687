/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The running vessel. One thread does all of it, and never blocks:
 *
 *   port -> vessel -> output -> line -> sink, port or publisher
 *
 * Times are on the engine's clock, which is that of the stamps unless the caller supplies one.
 */
#ifndef NAVTTY_LIB_ENGINE_H
#define NAVTTY_LIB_ENGINE_H

#include <math.h>

#include "config/config.h"
#include "output/filter.h"
#include "record.h"
#include "worker.h"

#define NT_NO_DEADLINE	S64_MAX
#define NT_SECOND_NS	((s64)NSEC_PER_SEC)
#define NT_LABEL_SIZE	224
#define NT_DISKS	2

#define nt_container_of(pointer, type, member) \
	((type *)((char *)(pointer) - offsetof(type, member)))

/* A descriptor in the engine's epoll set */
struct nt_watch {
	void (*ready)(struct navtty_engine *engine, struct nt_watch *watch);
};

/* Something that is opened in the background, and again whenever it is lost */
struct nt_resource {
	const struct nt_job_ops *ops;
	void *request;
	void *handle;		/* NULL while it is not open */
	struct nt_job *job;
	bool tried;		/* the first attempt has ended */
	s64 retry_ns;		/* of the next attempt, or of the one that is running */
	s64 opened_ns;
	s64 lost_ns;
	unsigned int gaps;
	s64 last_gap_ns;
	char label[NT_LABEL_SIZE];
	char fault[512];	/* empty while all is well */
};

/* A way out, which several outputs may share */
struct nt_line {
	unsigned int users;
	const struct nt_output_params *params;	/* of one of them; NULL for a port's */
	struct nt_port *port;
	struct nt_resource sink;
	struct navtty_engine *engine;

	s64 busy_until_ns;	/* when the last byte written will have left */
	struct nt_buffer queue;	/* what the sink has not taken yet */
	s64 queue_moved_ns;
	s64 check_ns;		/* when all that was written before the last check must be gone */
	size_t written_since_check;
	u64 flushes;
	int strobe_bits;
	s64 strobe_until_ns;
};

struct nt_port {
	unsigned int users;
	const struct nt_section *section;
	int index;		/* in the configuration and the vessel */
	int number;		/* in recordings; a reload does not change it */
	struct nt_resource resource;
	struct navtty_source *source;	/* NULL while it is not open */
	struct nt_watch watch;
	bool has_backlog;
	struct nt_line line;	/* to the sensor */

	s64 heard_ns;		/* its last frame, or when it was configured */
	bool silent;
	bool has_framed;	/* since it was opened */
	u16 last_format;
	u8 stamp_source;
	u64 frames;
	u64 rejected_bytes;
	u64 lost_records;
	u64 logged_lost_records;
	u64 assumption_logged[4];	/* a bit for each format */
};

/* The telegram that sets the pace of an on_input output */
struct nt_pace {
	const struct nt_port *port;
	u16 format;
	bool had_quantity;
	s64 seen_ns;
};

struct nt_output {
	unsigned int users;
	const struct nt_section *section;
	const struct nt_output_params *params;
	struct nt_line *line;
	const struct navtty_vessel *vessel;
	int point;
	int remote_point;

	struct navtty_encoder *encoders[NT_OUTPUT_FORMATS_MAX];
	struct navtty_converter *converters[NT_OUTPUT_FORMATS_MAX];
	int encoder_count;
	struct nt_filter *filter;
	u64 types[4];		/* a bit for each format */
	int main_quantity;	/* or 0 */
	struct nt_pace pace;
	struct navtty_alert_port *alert_port;

	s64 tick_ns;		/* the next one at its rate */
	s64 lead_ns;		/* it starts on a tick this early */
	s64 sample_ns;		/* the next one for its filter */
	s64 due_ns;		/* of the telegram that waits for the line */

	u64 sent;
	u64 flagged;		/* of those, as settling or invalid */
	u64 withheld;		/* for want of fresh data */
	u64 dropped;		/* by a line that was full, stalled or closed */
	u64 logged_dropped;
	u64 zeroed_logged;	/* quantities */
	s64 withheld_since_ns[NT_OUTPUT_FORMATS_MAX];
	char fault[256];
	int fault_encoder;
};

/* The vessel as the outputs that may use only some ports see it. The first has all. */
struct nt_view {
	u32 ports;
	struct navtty_vessel *vessel;
};

/* All that one configuration runs. Plans share what a reload leaves unchanged. */
struct nt_plan {
	struct navtty_config *config;
	struct nt_port *ports[NT_PORTS_MAX];
	struct nt_output *outputs[NT_OUTPUTS_MAX];
	struct nt_line *lines[NT_OUTPUTS_MAX];	/* but for the ports' own */
	struct nt_view views[NT_OUTPUTS_MAX + 1];
	int port_count;
	int output_count;
	int line_count;
	int view_count;
};

struct nt_timing {
	struct navtty_clock *user_clock;
	struct navtty_clock *module_clock;	/* once a port is the module's */
	struct navtty_clock_status status;
	u32 expected_state;	/* anything worse is a lost clock */
	s64 expected_by_ns;
	bool configured;	/* the clock has had settings from a file */
	char relayed[NT_LABEL_SIZE];	/* the PPS device in use */
	bool relay_failed;
	int chrony_fd;
	int chrony_error;
};

struct nt_alarm {
	int identifier;
	int alert;		/* its number in the list of alerts */
	int logged_state;
	bool raised;
	char text[64];
};

#define NT_ALARMS_MAX	(2 + 2 * NT_PORTS_MAX + NT_OUTPUTS_MAX)

struct nt_disk_copy {
	struct nt_resource resource;
	void *retiring;		/* records on until its successor has been tried */
	bool failing;
};

#define NT_CONTROL_CLIENTS_MAX	16

struct nt_control_client {
	struct nt_watch watch;
	int fd;			/* -1 for a free place */
	uid_t user;
	bool may_send;
	s64 connected_ns;
	struct nt_port *port;	/* whose records it gets */
	struct navtty_loss loss;
};

struct nt_control {
	struct nt_resource socket;
	struct nt_watch watch;
	struct nt_control_client clients[NT_CONTROL_CLIENTS_MAX];
};

struct navtty_engine {
	navtty_log_fn *log;
	void *log_data;
	navtty_time_fn *time;
	void *time_data;
	navtty_publish_fn *publish;
	void *publish_data;

	int epoll_fd;
	int timer_fd;
	struct nt_watch timer_watch;
	struct nt_watch worker_watch;
	struct nt_workers *workers;
	bool jobs_finished;

	s64 now_ns;
	s64 utc_ns;
	s64 armed_ns;
	s64 tend_ns;		/* the next round of housekeeping */
	unsigned int tend_count;
	s64 configured_ns;

	struct nt_plan *plan;	/* NULL until it is configured */
	struct nt_timing timing;
	struct navtty_alerts *alerts;
	struct nt_alarm alarms[NT_ALARMS_MAX];
	int alarm_count;
	s64 alerts_due_ns;
	struct nt_disk_copy disks[NT_DISKS];
	struct nt_control control;
	int suppliers[NT_GROUPS_MAX];

	struct navtty_record state;
	struct navtty_parser *answer_parser;
	struct nt_buffer text;
};

#define nt_for_each(item, plan, kind)							\
	for (int item##_at = 0; item##_at < (plan)->kind##_count &&			\
	     ((item) = (plan)->kind##s[item##_at]); item##_at++)

static inline const struct nt_section *nt_engine_section(const struct navtty_engine *engine,
							 enum nt_section_kind kind)
{
	return nt_config_section(engine->plan->config, kind);
}

static inline s64 nt_output_period_ns(const struct nt_output *output)
{
	return llround(NT_SECOND_NS / output->params->rate_hz.number);
}

static inline bool nt_formats_have(const u64 set[4], u8 format)
{
	return set[format / 64] & BIT_ULL(format % 64);
}

static inline void nt_formats_add(u64 set[4], u8 format)
{
	set[format / 64] |= BIT_ULL(format % 64);
}

/* engine.c */
__printf(3, 4) void nt_log(struct navtty_engine *engine, int priority, const char *format, ...);
void nt_engine_read_time(struct navtty_engine *engine);
int nt_engine_watch(struct navtty_engine *engine, int fd, struct nt_watch *watch);
void nt_engine_unwatch(struct navtty_engine *engine, int fd);
void nt_engine_wake(struct navtty_engine *engine);

/* The first multiple of @period_ns of UTC after now and after the tick at @last_ns */
s64 nt_engine_next_tick(const struct navtty_engine *engine, s64 period_ns, s64 last_ns);

/* plan.c */
void nt_plan_free(struct navtty_engine *engine, struct nt_plan *plan);

/* resource.c: tend returns true when it has just opened. Lose takes navtty_last_error(). */
int nt_resource_init(struct nt_resource *resource, const struct nt_job_ops *ops,
		     const void *request);
bool nt_resource_asks(const struct nt_resource *resource, const void *request);
bool nt_resource_tend(struct navtty_engine *engine, struct nt_resource *resource);
void nt_resource_confirm(struct navtty_engine *engine, struct nt_resource *resource);
void nt_resource_lose(struct navtty_engine *engine, struct nt_resource *resource);
void nt_resource_release(struct navtty_engine *engine, struct nt_resource *resource);

/* port.c */
struct nt_port *nt_port_new(const struct nt_section *section);
bool nt_port_fits(const struct nt_port *port, const struct nt_section *section);
void nt_port_bind(struct navtty_engine *engine, struct nt_port *port, int index);
void nt_port_close(struct navtty_engine *engine, struct nt_port *port);
void nt_port_read(struct navtty_engine *engine, struct nt_port *port);
void nt_port_tend(struct navtty_engine *engine, struct nt_port *port);

/* line.c: write returns whether the bytes were taken. @subtopic is for MQTT, or NULL. */
struct nt_line *nt_line_new(struct navtty_engine *engine, const struct nt_output_params *output);
void nt_line_free(struct nt_line *line);
void nt_line_reset(struct nt_line *line);
bool nt_line_is_starting(const struct nt_line *line);	/* its first open has not ended */
bool nt_line_is_open(const struct nt_line *line);
bool nt_line_is_behind(const struct nt_line *line);	/* too far to take more */
bool nt_line_write(struct nt_line *line, const void *bytes, size_t size, const char *subtopic);
void nt_line_strobe(struct nt_line *line, const struct nt_output_params *output);
s64 nt_line_run(struct nt_line *line);
void nt_line_tend(struct nt_line *line);

/* output.c */
struct nt_output *nt_output_new(struct navtty_engine *engine, const struct nt_section *section,
				const char *alert_talker);
void nt_output_free(struct nt_output *output);
void nt_output_deliver(struct nt_output *output, const void *bytes, size_t size,
		       const char *subtopic);
void nt_output_send_state(struct navtty_engine *engine, struct nt_output *output, s64 due_ns);
void nt_output_sample(struct navtty_engine *engine, struct nt_output *output, s64 time_ns);
void nt_output_forward(struct navtty_engine *engine, struct nt_output *output,
		       const struct nt_port *port, const struct navtty_record *record, s64 time_ns);
void nt_output_report(struct navtty_engine *engine, struct nt_output *output);

/* schedule.c: run sends what is due, and returns when it must run again. */
void nt_schedule_record(struct navtty_engine *engine, const struct nt_port *port,
			const struct navtty_record *record, s64 time_ns);
s64 nt_schedule_run(struct navtty_engine *engine);

/* timing.c */
s64 nt_timing_utc(const struct nt_timing *timing, s64 raw_ns, s64 host_ns);
void nt_timing_expect(struct navtty_engine *engine);
void nt_timing_configure(struct navtty_engine *engine);
void nt_timing_adopt(struct navtty_engine *engine, struct nt_port *port);
void nt_timing_tend(struct navtty_engine *engine);
void nt_timing_feed_chrony(struct navtty_engine *engine);

/* alarms.c: run returns when it must run again. */
void nt_alarms_configure(struct navtty_engine *engine);
void nt_alarm_set(struct navtty_engine *engine, const struct nt_param *identifier, bool raised);
void nt_alarms_receive(struct navtty_engine *engine, const struct nt_port *port,
		       const struct navtty_record *record);
void nt_alarms_answered(void *line, const u8 *text, size_t size);
void nt_alarms_tend(struct navtty_engine *engine);
s64 nt_alarms_run(struct navtty_engine *engine);

/* recording.c */
void nt_recording_configure(struct navtty_engine *engine);
bool nt_recording_is_starting(const struct navtty_engine *engine);
void nt_recording_write(struct navtty_engine *engine, const struct nt_port *port,
			const struct navtty_record *record);
void nt_recording_mark_gap(struct navtty_engine *engine, const struct nt_port *port);
const char *nt_recording_fault(const struct nt_disk_copy *disk);
void nt_recording_tend(struct navtty_engine *engine);
void nt_recording_release(struct navtty_engine *engine);

/* control.c */
void nt_control_init(struct nt_control *control);
void nt_control_configure(struct navtty_engine *engine);
void nt_control_relay(struct navtty_engine *engine, const struct nt_port *port,
		      const struct navtty_record *record);
void nt_control_hang_up(struct navtty_engine *engine, const struct nt_port *port);
void nt_control_tend(struct navtty_engine *engine);
void nt_control_release(struct navtty_engine *engine);

#endif /* NAVTTY_LIB_ENGINE_H */
