// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "layout_file.h"
#include "port.h"

void nt_port_fetch_line(struct nt_port_source *port)
{
	const struct navtty_info *info = NULL;

	if (port->module)
		info = navtty_module_get_port(port->module, port->source.module_port);
	if (info) {
		port->source.line = info->line;
		port->line_waits = true;
	}
}

enum nt_step nt_port_deliver_line(struct nt_port_source *port, struct navtty_record **record)
{
	nt_record_from_event(&port->record, NAVTTY_RECORD_LINE, &port->source.line,
			     sizeof(port->source.line));
	port->record.header.port = port->source.module_port;
	port->line_waits = false;
	*record = &port->record;
	return NT_GOT;
}

/* Without the port's layout, which netlink tells, the detail is only the frame's bytes. */
static void apply_layout(struct nt_port_source *port, struct navtty_record *record)
{
	const struct navtty_info *info;
	struct nt_spec_error error;

	if (record->header.options != port->layout_options) {
		port->layout_options = record->header.options;
		port->selection.layout.home = NULL;
		info = port->module ? navtty_module_get_port(port->module, record->header.port) :
				      NULL;
		if (info &&
		    nt_selection_parse(&port->selection,
				       navtty_info_get_text(info, NAVTTY_A_FORMATS), &error))
			port->selection.layout.home = NULL;
	}
	nt_record_use_layout(record, &port->selection);
}

enum nt_step nt_port_deliver(struct nt_port_source *port, struct nt_history *history,
			     const void *wire, size_t size, struct navtty_record **record)
{
	*record = &port->record;
	if (nt_record_from_wire(*record, wire, size))
		return NT_FAILED;
	if (port->record.format && port->record.format->flags & NT_DESCRIBED)
		apply_layout(port, *record);
	nt_history_apply(history, *record);
	if (port->record.header.type == NAVTTY_RECORD_LINE && port->source.module_port >= 0)
		memcpy(&port->source.line, port->record.event, sizeof(port->source.line));
	return NT_GOT;
}

static int request(struct nt_port_source *port, struct nt_setting first, struct nt_setting second)
{
	const struct nt_setting settings[] = {
		{ NAVTTY_A_PORT, port->source.module_port }, first, second, {}
	};

	if (port->source.module_port < 0)
		return nt_fail(EINVAL, "settings are of one port: name it, as in netlink:0");
	if (!port->module)
		port->module = navtty_module_open();
	return port->module ? nt_module_request(port->module, NAVTTY_CMD_SET_PORT, settings) : -1;
}

int nt_port_select(struct navtty_source *source, const char *formats,
		   const struct nt_selection *selection)
{
	struct nt_expansion expansion = {};
	int result = nt_expand_layout(&expansion, formats);

	if (!result && strlen(expansion.text) > NAVTTY_FORMATS_MAX)
		result = nt_fail(EINVAL, "a port's formats have at most %d characters",
				 NAVTTY_FORMATS_MAX);
	if (!result)
		result = request((struct nt_port_source *)source,
				 (struct nt_setting){ NAVTTY_A_FORMATS, .text = expansion.text },
				 (struct nt_setting){});
	nt_expansion_release(&expansion);
	return result;
}

int nt_port_set(struct navtty_source *source, int attribute, s64 value)
{
	struct nt_port_source *port = (struct nt_port_source *)source;
	struct nt_setting batching = {};

	if (attribute == NAVTTY_A_PORT)
		return nt_fail(EOPNOTSUPP, "the module numbers its ports itself");
	if (attribute == NAVTTY_A_FIFO_TRIGGER)
		batching = (struct nt_setting){ NAVTTY_A_BATCHING, NAVTTY_BATCHING_FIFO };
	if (attribute == NAVTTY_A_TIMER_US)
		batching = (struct nt_setting){ NAVTTY_A_BATCHING, NAVTTY_BATCHING_TIMER };
	if (nt_setting_check(attribute, value) ||
	    request(port, (struct nt_setting){ attribute, value }, batching))
		return -1;
	if (batching.attribute)
		nt_port_fetch_line(port);
	return 0;
}

/* The texts are copied, since the module's next message takes the place of this one. */
void nt_port_describe(struct navtty_source *source, int number, const char **name,
		      const char **formats)
{
	struct nt_port_source *port = (struct nt_port_source *)source;
	const struct navtty_info *info = NULL;

	if (port->module)
		info = navtty_module_get_port(port->module, number);
	if (!info)
		return;
	snprintf(port->name, sizeof(port->name), "/dev/%s",
		 navtty_info_get_text(info, NAVTTY_A_TTY_NAME) ?: "");
	snprintf(port->formats, sizeof(port->formats), "%s",
		 navtty_info_get_text(info, NAVTTY_A_FORMATS) ?: "");
	*name = port->name;
	*formats = port->formats;
}

void nt_port_release(struct navtty_source *source)
{
	struct nt_port_source *port = (struct nt_port_source *)source;

	navtty_module_close(port->module);
	nt_record_release(&port->record);
}
