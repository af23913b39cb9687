// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Checks where ports read from and where outputs go, and gives each its full name. */
#include <stdarg.h>
#include <stdlib.h>

#include "loader.h"
#include "record.h"

static __printf(2, 3) int set_name(char **name, const char *format, ...)
{
	va_list args;
	int length;

	va_start(args, format);
	length = vasprintf(name, format, args);
	va_end(args);
	if (length >= 0)
		return 0;
	*name = NULL;
	return nt_fail(ENOMEM, "out of memory");
}

/* /dev/navttyN, or its link under /dev/navtty/ */
static bool is_module_port(const char *path)
{
	const char *number = nt_after_prefix(path, "/dev/navtty");

	return number && *number && (*number == '/' || !number[strspn(number, "0123456789")]);
}

/* Join "DEVICE[,BAUD[,8N1]]" and the keys that may say the same into one name. */
static int name_tty(char **name, struct navtty_line *line, const char *device,
		    const struct nt_param *baud, const struct nt_param *framing)
{
	struct nt_tty_name tty;

	if (nt_tty_parse(&tty, device))
		return -1;
	if ((tty.hunt || tty.line.baud) && (baud->text || framing->text))
		return nt_fail(EINVAL, "give the line's settings here or as keys, not both");
	if (baud->text) {
		char full[sizeof(tty.path)];

		if (!baud->number && framing->text)
			return nt_fail(EINVAL, "\"baud = auto\" finds the framing too");
		if (baud->number)
			snprintf(full, sizeof(full), "%s,%.0f,%s", device, baud->number,
				 framing->text ?: "8N1");
		else
			snprintf(full, sizeof(full), "%s,auto", device);
		if (nt_tty_parse(&tty, full))
			return -1;
	}
	*line = tty.line;
	if (tty.hunt)
		return set_name(name, "%s,auto", tty.path);
	if (!line->baud)
		return nt_fail(EINVAL, "a serial port needs a baud rate, as in \"baud = 115200\"");
	return set_name(name, "%s,%u,%u%c%u", tty.path, line->baud, line->data_bits, line->parity,
			line->stop_bits);
}

static int name_source(struct nt_port_params *port)
{
	const char *source = port->source.text;
	const char *address = nt_after_prefix(source, "udp:") ?: nt_after_prefix(source, "tcp:");
	struct nt_endpoint endpoint;

	port->is_tty = *source == '/' && !is_module_port(source);
	if (port->is_tty)
		return name_tty(&port->source_name, &port->line, source, &port->baud,
				&port->framing);
	if (*source != '/' && !address)
		return nt_fail(EINVAL, "\"%s\" is not %s", source,
			       "a path such as /dev/ttyS0, udp:[ADDRESS:]PORT or tcp:HOST:PORT");
	if (address && nt_endpoint_parse(&endpoint, address))
		return -1;
	return set_name(&port->source_name, "%s", source);
}

/* Whether two names differ at most in what follows a comma */
static bool same_device(const char *a, const char *b)
{
	size_t length = a ? strcspn(a, ",") : 0;

	return a && b && length == strcspn(b, ",") && !strncmp(a, b, length);
}

static const struct nt_section *find_reader(const struct navtty_config *config, const char *name)
{
	const struct nt_section *port;

	nt_for_each_section(port, config, NT_SECTION_PORT)
		if (*name == '/' ? same_device(port->port.source_name, name) :
				   !strcmp(port->port.source_name ?: "", name))
			return port;
	return NULL;
}

static void check_framing(struct nt_loader *loader, const struct nt_param *framing)
{
	char name[NT_WORD_SIZE];
	struct nt_tty_name tty;

	snprintf(name, sizeof(name), "tty,9600,%s", framing->text ?: "8N1");
	if (nt_tty_parse(&tty, name))
		nt_loader_refuse(loader, framing, "framing");
}

static void check_port(struct nt_loader *loader, struct nt_section *section)
{
	struct nt_port_params *port = &section->port;
	unsigned int errors = loader->errors;
	const struct nt_section *first;
	struct nt_selection selection;

	if (nt_select(&selection, port->format.text))
		nt_loader_refuse(loader, &port->format, "format");
	check_framing(loader, &port->framing);
	if (!nt_loader_require(loader, section, "source") || loader->errors != errors)
		return;
	if (name_source(port)) {
		nt_loader_refuse(loader, &port->source, "source");
		return;
	}
	if (!port->is_tty)
		nt_loader_forbid(loader, section, "baud framing module", "is for serial ports");
	if (!port->silence_s.number && port->silence_alert.number)
		nt_loader_forbid(loader, section, "silence_alert", "needs silence_s");
	first = find_reader(loader->config, port->source_name);
	if (first != section)
		nt_loader_error(loader, port->source.line, "source: [port %s] reads it already",
				first->name);
}

static int name_port_route(const struct navtty_config *config, struct nt_output_params *output,
			   const char *name)
{
	output->route = NT_ROUTE_PORT;
	output->port = nt_config_find_port(config, name);
	if (output->port < 0)
		return -1;
	output->line = nt_config_port(config, output->port)->port.line;
	return set_name(&output->destination, "port:%s",
			nt_config_port(config, output->port)->name);
}

static int name_mqtt_route(const struct navtty_config *config, struct nt_output_params *output,
			   const char *topic)
{
	output->route = NT_ROUTE_MQTT;
	if (!nt_config_section(config, NT_SECTION_MQTT)->line)
		return nt_fail(EINVAL, "there is no [mqtt] to say where the broker is");
	if (nt_config_check_topic(topic))
		return -1;
	if (nt_list_has("status online", topic))
		return nt_fail(EINVAL, "the topic \"%s\" is the daemon's own", topic);
	return set_name(&output->destination, "%s", output->to.text);
}

static int name_sink_route(const struct navtty_config *config, struct nt_output_params *output)
{
	const char *to = output->to.text;
	struct nt_sink_request request;
	const struct nt_section *reader;

	if (!strchr(to, ':') && nt_config_find(config, NT_SECTION_PORT, to) >= 0)
		return nt_fail(EINVAL, "\"%s\" is a port; did you mean \"port:%s\"?", to, to);
	if (nt_sink_parse(&request, to))
		return -1;
	output->sink_kind = request.kind;
	if (request.kind == NT_SINK_UDP || request.kind == NT_SINK_IEC450 ||
	    request.kind == NT_SINK_LISTEN || !strcmp(to, "-"))
		return set_name(&output->destination, "%s", to);
	if (request.device.path[0] != '/')
		return nt_fail(EINVAL, "\"%s\" needs a path that starts with /", to);
	if (request.kind != NT_SINK_SERIAL)
		return set_name(&output->destination, "%s", to);
	reader = find_reader(config, to);
	if (reader)
		return nt_fail(EBUSY, "[port %s] holds this device; write \"to = port:%s\"",
			       reader->name, reader->name);
	if (is_module_port(request.device.path))
		return nt_fail(EINVAL, "make %s the source of a [port NAME], and send to port:NAME",
			       request.device.path);
	return name_tty(&output->destination, &output->line, to, &output->baud, &output->framing);
}

static int name_destination(const struct navtty_config *config, struct nt_output_params *output)
{
	const char *port = nt_after_prefix(output->to.text, "port:");
	const char *topic = nt_after_prefix(output->to.text, "mqtt:");

	output->port = -1;
	if (port)
		return name_port_route(config, output, port);
	return topic ? name_mqtt_route(config, output, topic) : name_sink_route(config, output);
}

static void check_keys_of_kind(struct nt_loader *loader, const struct nt_section *section)
{
	static const struct {
		const char *keys;
		unsigned int kinds;
		const char *why;
	} rules[] = {
		{ "baud framing strobe strobe_ms", BIT(NT_SINK_SERIAL), "is for a serial device" },
		{ "clients", BIT(NT_SINK_LISTEN), "is for listen:" },
		{ "ttl", BIT(NT_SINK_UDP) | BIT(NT_SINK_IEC450), "is for udp: and iec450:" },
		{ "source_id", BIT(NT_SINK_IEC450), "is for iec450:" },
	};
	const struct nt_output_params *output = &section->output;

	for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
		if (output->route != NT_ROUTE_SINK || !(rules[i].kinds & BIT(output->sink_kind)))
			nt_loader_forbid(loader, section, rules[i].keys, rules[i].why);
}

bool nt_outputs_share_line(const struct nt_output_params *a, const struct nt_output_params *b)
{
	return !strcmp(a->destination, b->destination) && a->clients.number == b->clients.number &&
	       a->ttl.number == b->ttl.number && !strcmp(a->source_id.text, b->source_id.text);
}

/* Senders of datagrams may differ. The others would fight over one device or address. */
static void check_sharing(struct nt_loader *loader, const struct nt_section *section)
{
	const struct nt_output_params *output = &section->output;
	const struct nt_section *other;

	if (output->route != NT_ROUTE_SINK ||
	    (output->sink_kind != NT_SINK_SERIAL && output->sink_kind != NT_SINK_LISTEN))
		return;
	nt_for_each_section(other, loader->config, NT_SECTION_OUTPUT) {
		if (same_device(other->output.destination, output->destination) &&
		    !nt_outputs_share_line(&other->output, output)) {
			nt_loader_error(loader, output->to.line,
					"to: [output %s] goes there too, with another %s",
					other->name,
					output->line.baud ? "baud rate or framing" : "clients");
			return;
		}
	}
}

static void check_output(struct nt_loader *loader, struct nt_section *section)
{
	unsigned int errors = loader->errors;

	check_framing(loader, &section->output.framing);
	if (!nt_loader_require(loader, section, "to") || loader->errors != errors)
		return;
	if (name_destination(loader->config, &section->output)) {
		nt_loader_refuse(loader, &section->output.to, "to");
		return;
	}
	check_keys_of_kind(loader, section);
	check_sharing(loader, section);
}

void nt_config_check_endpoints(struct nt_loader *loader)
{
	struct nt_section *section;

	nt_for_each_section(section, loader->config, NT_SECTION_PORT)
		check_port(loader, section);
	nt_for_each_section(section, loader->config, NT_SECTION_OUTPUT)
		check_output(loader, section);
}
