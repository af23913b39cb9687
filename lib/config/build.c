// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Makes the vessel and the encoders that a configuration describes. */
#include "loader.h"

static int add_sensor(struct navtty_vessel *vessel, const struct nt_section *section)
{
	const struct nt_port_params *port = &section->port;
	int sensor = navtty_vessel_add_sensor(vessel, section->name);

	return sensor < 0 ||
	       navtty_vessel_set_mounting(vessel, sensor, port->mount_roll_deg.number,
					  port->mount_pitch_deg.number,
					  port->mount_heading_deg.number) ||
	       navtty_vessel_set_lever_arm(vessel, sensor, port->place.forward_m.number,
					   port->place.starboard_m.number,
					   port->place.down_m.number) ||
	       navtty_vessel_set_latency(vessel, sensor,
					 nt_param_ns(&port->latency_ms, NSEC_PER_MSEC)) ||
	       navtty_vessel_set_stale_limit(vessel, sensor,
					     nt_param_ns(&port->stale_ms, NSEC_PER_MSEC));
}

/* Where a list has none of @ports, they all serve, in the file's order. */
static int set_priority(struct navtty_vessel *vessel, const struct navtty_config *config, int group,
			u32 ports)
{
	const struct nt_section *priority = nt_config_section(config, NT_SECTION_PRIORITY);
	const char *list = priority->priority.group[group].text;
	char name[NT_WORD_SIZE];
	int sensors[NT_PORTS_MAX];
	size_t count = 0;

	while (nt_next_word(&list, name)) {
		int port = nt_config_find(config, NT_SECTION_PORT, name);

		if (port >= 0 && ports & BIT(port))
			sensors[count++] = port;
	}
	for (u32 left = count ? 0 : ports; left; left &= left - 1)
		sensors[count++] = (int)__ffs64(left);
	return navtty_vessel_set_priority(vessel, group, sensors, count);
}

static int set_up_vessel(struct navtty_vessel *vessel, const struct navtty_config *config,
			 u32 ports)
{
	const struct nt_param *limit =
		&nt_config_section(config, NT_SECTION_VESSEL)->vessel.extrapolation_ms;
	const struct nt_section *section;

	nt_for_each_section(section, config, NT_SECTION_PORT)
		if (add_sensor(vessel, section))
			return -1;
	nt_for_each_section(section, config, NT_SECTION_POINT)
		if (navtty_vessel_add_point(vessel, section->name, section->point.forward_m.number,
					    section->point.starboard_m.number,
					    section->point.down_m.number) < 0)
			return -1;
	for (int group = 0; group < NT_GROUPS_MAX && navtty_vessel_group_name(group); group++)
		if (set_priority(vessel, config, group, ports))
			return -1;
	if (!limit->text)
		return 0;
	return navtty_vessel_set_extrapolation_limit(vessel, nt_param_ns(limit, NSEC_PER_MSEC));
}

struct navtty_vessel *nt_config_vessel(const struct navtty_config *config, u32 ports)
{
	struct navtty_vessel *vessel = navtty_vessel_new();

	if (vessel && set_up_vessel(vessel, config, ports)) {
		navtty_vessel_free(vessel);
		return NULL;
	}
	return vessel;
}

struct navtty_vessel *navtty_config_new_vessel(const struct navtty_config *config)
{
	return nt_config_vessel(config, nt_config_all_ports(config));
}

/* The one added ZDA goes with the first format. */
static struct navtty_encoder *new_encoder(const struct nt_output_params *output,
					  const char *format, int index)
{
	char specification[2 * NT_WORD_SIZE];

	if (index == NT_OUTPUT_FORMATS_MAX) {
		nt_fail(E2BIG, "an output has at most %d formats", NT_OUTPUT_FORMATS_MAX);
		return NULL;
	}
	snprintf(specification, sizeof(specification), "%s%s%s%s%s", format,
		 output->talker.text ? ",talker=" : "", output->talker.text ?: "",
		 output->zda.number && !index ? ",zda=yes" : "",
		 output->multiplex.number ? ",mux=yes" : "");
	return navtty_encoder_new(specification);
}

int nt_config_encoders(const struct nt_output_params *output,
		       struct navtty_encoder *encoders[NT_OUTPUT_FORMATS_MAX])
{
	const char *list = output->format.text;
	char format[NT_WORD_SIZE];
	int count = 0;

	while (nt_next_word(&list, format)) {
		struct navtty_encoder *encoder = new_encoder(output, format, count);

		if (!encoder) {
			while (count)
				navtty_encoder_free(encoders[--count]);
			return -1;
		}
		encoders[count++] = encoder;
	}
	return count;
}
