// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Changing to a new configuration. First a new plan is built beside the old
 * one, which can fail and touches nothing. Then it is bound, which cannot.
 */
#include <stdlib.h>

#include "engine.h"

static const struct nt_plan no_plan;

static int add_view(struct nt_plan *plan, const struct nt_plan *old, u32 ports)
{
	struct nt_view *view = &plan->views[plan->view_count];

	for (int i = 0; i < plan->view_count; i++)
		if (plan->views[i].ports == ports)
			return 0;
	*view = (struct nt_view){ ports, nt_config_vessel(plan->config, ports) };
	if (!view->vessel)
		return -1;
	plan->view_count++;
	/* The sources put the latency in each record, so that recordings have it too. */
	for (int port = 0; port < plan->config->count[NT_SECTION_PORT]; port++)
		navtty_vessel_set_latency(view->vessel, port, 0);
	return old->view_count ? navtty_vessel_inherit(view->vessel, old->views[0].vessel) : 0;
}

static int add_port(struct nt_plan *plan, const struct nt_plan *old,
		    const struct nt_section *section)
{
	struct nt_port *port, *found = NULL;

	nt_for_each(port, old, port)
		if (nt_port_fits(port, section))
			found = port;
	found = found ?: nt_port_new(section);
	if (!found)
		return -1;
	found->users++;
	plan->ports[plan->port_count++] = found;
	return 0;
}

static struct nt_line *find_line(const struct nt_plan *plan,
				 const struct nt_output_params *output)
{
	struct nt_line *line;

	nt_for_each(line, plan, line)
		if (nt_outputs_share_line(line->params, output))
			return line;
	return NULL;
}

static int add_line(struct navtty_engine *engine, struct nt_plan *plan, const struct nt_plan *old,
		    const struct nt_output_params *output)
{
	struct nt_line *line;

	if (output->route == NT_ROUTE_PORT || find_line(plan, output))
		return 0;
	line = find_line(old, output) ?: nt_line_new(engine, output);
	if (!line)
		return -1;
	line->users++;
	plan->lines[plan->line_count++] = line;
	return 0;
}

static const char *alert_talker(const struct navtty_config *config)
{
	return nt_config_section(config, NT_SECTION_ALERTS)->alerts.talker.text;
}

static int add_output(struct navtty_engine *engine, struct nt_plan *plan, const struct nt_plan *old,
		      const struct nt_section *section)
{
	const struct nt_output_params *params = &section->output;
	struct nt_output *output, *found = NULL;

	nt_for_each(output, old, output)
		if (!strcmp(output->section->name, section->name) &&
		    nt_section_equal(output->section, section) &&
		    (!output->alert_port ||
		     !strcmp(alert_talker(old->config), alert_talker(plan->config))))
			found = output;
	found = found ?: nt_output_new(engine, section, alert_talker(plan->config));
	if (!found)
		return -1;
	found->users++;
	plan->outputs[plan->output_count++] = found;
	return add_line(engine, plan, old, params) || add_view(plan, old, params->from.ports);
}

static int build(struct navtty_engine *engine, struct nt_plan *plan, const struct nt_plan *old)
{
	const struct nt_section *section;

	if (add_view(plan, old, nt_config_all_ports(plan->config)))
		return -1;
	nt_for_each_section(section, plan->config, NT_SECTION_PORT)
		if (add_port(plan, old, section))
			return -1;
	nt_for_each_section(section, plan->config, NT_SECTION_OUTPUT)
		if (add_output(engine, plan, old, section))
			return -1;
	return 0;
}

void nt_plan_free(struct navtty_engine *engine, struct nt_plan *plan)
{
	struct nt_output *output;
	struct nt_line *line;
	struct nt_port *port;

	nt_for_each(output, plan, output)
		if (!--output->users)
			nt_output_free(output);
	nt_for_each(line, plan, line)
		if (!--line->users)
			nt_line_free(line);
	nt_for_each(port, plan, port) {
		if (!--port->users) {
			nt_resource_release(engine, &port->resource);
			nt_buffer_release(&port->line.queue);
			free(port);
		}
	}
	for (int i = 0; i < plan->view_count; i++)
		navtty_vessel_free(plan->views[i].vessel);
	navtty_config_free(plan->config);
	free(plan);
}

static int find_point(const struct navtty_vessel *vessel, const struct nt_param *name, int preset)
{
	return name->text ? navtty_vessel_find_point(vessel, name->text) : preset;
}

static void bind_output(struct nt_plan *plan, struct nt_output *output,
			const struct nt_section *section)
{
	const struct nt_output_params *params = &section->output;

	output->section = section;
	output->params = params;
	output->pace = (struct nt_pace){};
	if (params->route == NT_ROUTE_PORT) {
		output->line = &plan->ports[params->port]->line;
	} else {
		output->line = find_line(plan, params);
		output->line->params = params;
	}
	for (int i = 0; i < plan->view_count; i++)
		if (plan->views[i].ports == params->from.ports)
			output->vessel = plan->views[i].vessel;
	output->point = find_point(plan->views[0].vessel, &params->point, NAVTTY_POINT_REFERENCE);
	output->remote_point = find_point(plan->views[0].vessel, &params->remote_point,
					  NAVTTY_POINT_NONE);
}

static void number_new_ports(struct nt_plan *plan)
{
	struct nt_port *port;
	u64 taken = 0;

	nt_for_each(port, plan, port)
		if (port->number >= 0)
			taken |= BIT_ULL(port->number);
	nt_for_each(port, plan, port) {
		if (port->number < 0)
			port->number = (int)__ffs64(~taken);
		taken |= BIT_ULL(port->number);
	}
}

static void bind_plan(struct navtty_engine *engine, struct nt_plan *plan, const struct nt_plan *old)
{
	const struct nt_section *clock = nt_config_section(plan->config, NT_SECTION_CLOCK);
	const struct nt_section *section;
	struct nt_port *port;

	/* What these still hold belongs to the old configuration's recording. */
	nt_for_each(port, old, port)
		if (port->users == 1)
			nt_port_close(engine, port);

	engine->plan = plan;
	engine->configured_ns = engine->now_ns;
	memset(engine->suppliers, -1, sizeof(engine->suppliers));
	number_new_ports(plan);
	nt_for_each(port, plan, port)
		nt_port_bind(engine, port, port_at);
	nt_for_each_section(section, plan->config, NT_SECTION_OUTPUT)
		bind_output(plan, plan->outputs[section_index], section);
	if (!old->config ||
	    !nt_section_equal(nt_config_section(old->config, NT_SECTION_CLOCK), clock))
		nt_timing_expect(engine);
	nt_timing_configure(engine);
	nt_alarms_configure(engine);
	nt_recording_configure(engine);
	nt_control_configure(engine);
}

int navtty_engine_configure(struct navtty_engine *engine, struct navtty_config *config)
{
	struct nt_plan *plan = nt_zalloc(sizeof(*plan));
	struct nt_plan *old = engine->plan;

	if (!plan)
		return -1;
	nt_engine_read_time(engine);
	navtty_alerts_advance(engine->alerts, engine->now_ns, engine->utc_ns);
	plan->config = config;
	if (build(engine, plan, old ?: &no_plan)) {
		plan->config = NULL;
		nt_plan_free(engine, plan);
		return -1;
	}
	bind_plan(engine, plan, old ?: &no_plan);
	if (old)
		nt_plan_free(engine, old);
	else
		engine->tend_ns = engine->now_ns;
	nt_engine_wake(engine);
	return 0;
}
