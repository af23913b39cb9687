// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Checks the clock, recording and MQTT, and gives each alert its identifier. */
#include <stdlib.h>
#include <sys/un.h>

#include "loader.h"

#define ALERT_ID_MAX		999

/* The first identifier of each kind. 240 is an OCTANS's own for its fault. */
#define CLOCK_ALERT		100
#define RECORD_ALERT		101
#define FAULT_ALERTS		240
#define SILENCE_ALERTS		300
#define HEARTBEAT_ALERTS	400

#define MQTT_PORT		1883
#define MQTT_TLS_PORT		8883

int nt_config_check_topic(const char *topic)
{
	bool valid = *topic && *topic != '$';

	for (const char *at = topic; *at; at++)
		valid = valid && *at > ' ' && *at <= '~' && !strchr("+#", *at);
	return valid ? 0 : nt_fail(EINVAL, "the topic \"%s\" must be ASCII with no space, + or #",
				   topic);
}

static void check_socket_path(struct nt_loader *loader, const struct nt_param *path)
{
	struct sockaddr_un address;

	if (path->text && strlen(path->text) >= sizeof(address.sun_path))
		nt_loader_error(loader, path->line, "a socket's path has at most %zu characters",
				sizeof(address.sun_path) - 1);
}

void nt_config_check_pulse_port(struct nt_loader *loader, const struct nt_param *param,
				const char *key)
{
	if (param->ports && !nt_module_may_read(nt_config_port(loader->config, nt_param_port(param))))
		nt_loader_error(loader, param->line,
				"%s: only the module sees a pulse, and only on a serial port", key);
}

/* It is no error, since a host without the module keeps its clock in user space. */
static void check_time_port(struct nt_loader *loader, const struct nt_param *name)
{
	const struct nt_section *port;

	if (!name->ports || nt_module_may_read(nt_config_port(loader->config, nt_param_port(name))))
		return;
	nt_for_each_section(port, loader->config, NT_SECTION_PORT) {
		if (nt_module_may_read(port)) {
			nt_loader_warning(loader, name->line,
					  "time_port: once the module reads [port %s], only a port of the module can give the time",
					  port->name);
			return;
		}
	}
}

static void check_clock(struct nt_loader *loader, const struct nt_section *section)
{
	const struct nt_clock_params *clock = &section->clock;

	check_socket_path(loader, &clock->chrony);
	if (clock->pulse_device.text)
		nt_loader_forbid(loader, section, "pulse_port", "does not go with pulse_device");
	else
		nt_config_check_pulse_port(loader, &clock->pulse_port, "pulse_port");
	check_time_port(loader, &clock->time_port);
	if (!clock->chrony.text)
		nt_loader_forbid(loader, section, "chrony_without_pulse", "needs chrony");
}

static void check_record(struct nt_loader *loader, const struct nt_section *section)
{
	const struct nt_record_params *record = &section->record;

	if (!section->line || !nt_loader_require(loader, section, "directory"))
		return;
	if (!strcmp(record->directory.text, record->second_directory.text ?: ""))
		nt_loader_forbid(loader, section, "second_directory", "is the same as directory");
}

static int preset_number(struct nt_param *param, int number)
{
	if (param->text)
		return 0;
	param->number = number;
	if (asprintf(&param->text, "%d", number) >= 0)
		return 0;
	param->text = NULL;
	return -1;
}

static void check_mqtt(struct nt_loader *loader, struct nt_section *section)
{
	struct nt_mqtt_params *mqtt = &section->mqtt;

	if (!section->line)
		return;
	nt_loader_require(loader, section, "host");
	if (nt_config_check_topic(mqtt->topic.text))
		nt_loader_refuse(loader, &mqtt->topic, "topic");
	if (!mqtt->username.text)
		nt_loader_forbid(loader, section, "password password_file", "needs username");
	else if (mqtt->password_file.text)
		nt_loader_forbid(loader, section, "password", "does not go with password_file");
	if (mqtt->certificate_file.text || mqtt->key_file.text) {
		nt_loader_require(loader, section, "certificate_file");
		nt_loader_require(loader, section, "key_file");
	}
	if (preset_number(&mqtt->tls, mqtt->ca_file.text || mqtt->certificate_file.text) ||
	    preset_number(&mqtt->port, mqtt->tls.number ? MQTT_TLS_PORT : MQTT_PORT))
		nt_loader_error(loader, 0, "out of memory");
	if (mqtt->tls.number)
		return;
	nt_loader_forbid(loader, section, "ca_file certificate_file key_file", "needs tls");
	if (mqtt->password.text || mqtt->password_file.text)
		nt_loader_warning(loader, mqtt->password.line ?: mqtt->password_file.line,
				  "without \"tls = yes\" the password crosses the network in clear");
}

struct numbering {
	struct nt_loader *loader;
	const struct nt_param *holder[ALERT_ID_MAX + 1];
};

static void number_alert(struct numbering *numbering, struct nt_param *alert, int preset)
{
	const struct nt_param *holder;
	int identifier;

	if (!alert->text)
		alert->number = preset;
	identifier = (int)alert->number;
	holder = numbering->holder[identifier];
	if (identifier && holder)
		nt_loader_error(numbering->loader, alert->line ?: holder->line,
				"another alert has the identifier %d%s", identifier,
				alert->line && holder->line ? "" : " by default");
	numbering->holder[identifier] = alert;
}

static void number_alerts(struct nt_loader *loader)
{
	struct nt_section *record = nt_config_section(loader->config, NT_SECTION_RECORD);
	struct nt_section *clock = nt_config_section(loader->config, NT_SECTION_CLOCK);
	struct numbering numbering = { .loader = loader };
	struct nt_section *section;

	number_alert(&numbering, &clock->clock.alert, CLOCK_ALERT);
	number_alert(&numbering, &record->record.alert, record->line ? RECORD_ALERT : 0);
	nt_for_each_section(section, loader->config, NT_SECTION_PORT) {
		number_alert(&numbering, &section->port.fault_alert, FAULT_ALERTS + section_index);
		number_alert(&numbering, &section->port.silence_alert,
			     section->port.silence_s.number ? SILENCE_ALERTS + section_index : 0);
	}
	nt_for_each_section(section, loader->config, NT_SECTION_OUTPUT)
		number_alert(&numbering, &section->output.heartbeat_alert,
			     section->output.alerts.text ? HEARTBEAT_ALERTS + section_index : 0);
}

void nt_config_check_services(struct nt_loader *loader)
{
	const struct navtty_config *config = loader->config;

	check_socket_path(loader, &nt_config_section(config, NT_SECTION_DAEMON)->daemon.control);
	check_clock(loader, nt_config_section(config, NT_SECTION_CLOCK));
	check_record(loader, nt_config_section(config, NT_SECTION_RECORD));
	check_mqtt(loader, nt_config_section(config, NT_SECTION_MQTT));
	number_alerts(loader);
}
