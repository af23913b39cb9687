/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A vessel's configuration. Each member of a section is the key of that name in keys.c. */
#ifndef NAVTTY_LIB_CONFIG_H
#define NAVTTY_LIB_CONFIG_H

#include <navtty.h>

#include "buffer.h"
#include "output/sink.h"

#define NT_CONFIG_SIZE_MAX	((size_t)1024 * 1024)
#define NT_CONFIG_NAME_MAX	31
#define NT_PORTS_MAX		32
#define NT_OUTPUTS_MAX		64
#define NT_POINTS_MAX		32
#define NT_GROUPS_MAX		32
#define NT_OUTPUT_FORMATS_MAX	16

/* The vessel's state is sampled at this rate for filters, as an OCTANS does. */
#define NT_FILTER_RATE_HZ	200

struct nt_param {
	char *text;		/* tidied; NULL if it has no value */
	double number;		/* also the index of a choice, and a set of flags */
	unsigned int line;	/* 0 for a default */
	u32 ports;		/* the set of the ports that @text names */
};

struct nt_daemon_params {
	struct nt_param control, realtime_priority;
};

struct nt_vessel_params {
	struct nt_param extrapolation_ms;
};

struct nt_clock_params {
	struct nt_param pulse_port, pulse_device, time_port, edge, sentence, fix_rollover;
	struct nt_param chrony, chrony_without_pulse, alert;
};

struct nt_alerts_params {
	struct nt_param escalation_s, talker;
};

struct nt_record_params {
	struct nt_param directory, second_directory, rotate_minutes, rotate_mib, alert;
};

struct nt_mqtt_params {
	struct nt_param host, port, topic, client_id, username, password, password_file;
	struct nt_param tls, ca_file, certificate_file, key_file, qos, buffer_kib, max_age_s;
};

struct nt_priority_params {
	struct nt_param group[NT_GROUPS_MAX];
};

struct nt_place_params {
	struct nt_param forward_m, starboard_m, down_m;
};

enum nt_module_use { NT_MODULE_AUTO, NT_MODULE_REQUIRED, NT_MODULE_OFF };

struct nt_port_params {
	struct nt_param source, baud, framing, format, module, rate_hz;
	struct nt_param latency_ms, stale_ms, silence_s, fault_alert, silence_alert;
	struct nt_param mount_roll_deg, mount_pitch_deg, mount_heading_deg;
	struct nt_place_params place;

	char *source_name;	/* with the line settings, for navtty_source_open() */
	bool is_tty;
	struct navtty_line line;	/* all zero unless the baud rate is known */
};

enum nt_stale_policy { NT_STALE_FLAG, NT_STALE_STOP };
enum nt_modem_line { NT_MODEM_NONE, NT_MODEM_RTS, NT_MODEM_DTR };
enum nt_route { NT_ROUTE_SINK, NT_ROUTE_PORT, NT_ROUTE_MQTT };
enum nt_content { NT_CONTENT_NONE, NT_CONTENT_TELEGRAMS, NT_CONTENT_RAW, NT_CONTENT_JSON };

struct nt_output_params {
	struct nt_param to, baud, framing, clients, ttl, source_id;
	struct nt_param format, talker, zda, multiplex, from, point, remote_point, stale;
	struct nt_param rate_hz, on_input, on_pulse, edge, forward, types;
	struct nt_param lowpass_hz, average, strobe, strobe_ms;
	struct nt_param alerts, answers, heartbeat_alert;

	enum nt_route route;
	enum nt_content content;
	char *destination;	/* with the line settings */
	enum nt_sink_kind sink_kind;
	int port;		/* that it writes to, or -1 */
	struct navtty_line line;	/* all zero unless the baud rate is known */
};

enum nt_section_kind {
	NT_SECTION_DAEMON,
	NT_SECTION_VESSEL,
	NT_SECTION_CLOCK,
	NT_SECTION_PRIORITY,
	NT_SECTION_ALERTS,
	NT_SECTION_RECORD,
	NT_SECTION_MQTT,
	/* These have names, and there can be many. */
	NT_SECTION_PORT,
	NT_SECTION_POINT,
	NT_SECTION_OUTPUT,
	NT_SECTION_KINDS
};

struct nt_section {
	enum nt_section_kind kind;
	unsigned int line;	/* 0 if the file does not have it */
	char name[NT_CONFIG_NAME_MAX + 1];
	union {
		struct nt_daemon_params daemon;
		struct nt_vessel_params vessel;
		struct nt_clock_params clock;
		struct nt_priority_params priority;
		struct nt_alerts_params alerts;
		struct nt_record_params record;
		struct nt_mqtt_params mqtt;
		struct nt_port_params port;
		struct nt_place_params point;
		struct nt_output_params output;
	};
};

struct navtty_config {
	struct nt_section *sections[NT_SECTION_KINDS][NT_OUTPUTS_MAX];
	int count[NT_SECTION_KINDS];
};

#define nt_for_each_section(section, config, kind)					\
	for (int section##_index = 0; section##_index < (config)->count[kind] &&	\
	     ((section) = (config)->sections[kind][section##_index]); section##_index++)

/* A section without a name, which always exists */
static inline struct nt_section *nt_config_section(const struct navtty_config *config,
						   enum nt_section_kind kind)
{
	return config->sections[kind][0];
}

static inline struct nt_section *nt_config_port(const struct navtty_config *config, int port)
{
	return config->sections[NT_SECTION_PORT][port];
}

static inline u32 nt_config_all_ports(const struct navtty_config *config)
{
	return BIT_ULL(config->count[NT_SECTION_PORT]) - 1;
}

static inline s64 nt_param_ns(const struct nt_param *param, s64 unit_ns)
{
	return (s64)(param->number * (double)unit_ns);
}

/* The first port that a setting names, or -1 */
static inline int nt_param_port(const struct nt_param *param)
{
	return param->ports ? (int)__ffs64(param->ports) : -1;
}

/* The index of the section with this name, or -1 */
int nt_config_find(const struct navtty_config *config, enum nt_section_kind kind, const char *name);

/* The same for a port, but it fails with the nearest name */
int nt_config_find_port(const struct navtty_config *config, const char *name);

bool nt_outputs_share_line(const struct nt_output_params *a, const struct nt_output_params *b);

/* Whether every key has the same value in both */
bool nt_section_equal(const struct nt_section *a, const struct nt_section *b);

static inline const char *nt_after_prefix(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? NULL : text + strlen(prefix);
}

/* Copy the next word of a tidied list to @word and step past it; false at the end. */
#define NT_WORD_SIZE	256
bool nt_next_word(const char **list, char word[NT_WORD_SIZE]);
bool nt_list_has(const char *list, const char *word);

/* A vessel whose priority lists hold only the set @ports */
struct navtty_vessel *nt_config_vessel(const struct navtty_config *config, u32 ports);

/* An encoder for each of the output's formats. Returns how many, or -1. */
int nt_config_encoders(const struct nt_output_params *output,
		       struct navtty_encoder *encoders[NT_OUTPUT_FORMATS_MAX]);

#endif /* NAVTTY_LIB_CONFIG_H */
