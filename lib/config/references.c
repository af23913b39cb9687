// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Resolves the names of ports and points that keys hold. */
#include <strings.h>

#include "loader.h"

static int find_named(const struct navtty_config *config, enum nt_section_kind kind,
		      const char *name)
{
	const char *kind_name = nt_section_kind_name(kind);
	struct nt_nearest nearest = { .typed = name };
	int index = nt_config_find(config, kind, name);
	const struct nt_section *section;

	if (index >= 0)
		return index;
	nt_for_each_section(section, config, kind)
		nt_nearest_offer(&nearest, section->name);
	if (!nearest.best)
		return nt_fail(EINVAL, "there is no [%s %s], nor any other", kind_name, name);
	return nt_fail(EINVAL, "there is no [%s %s]; did you mean \"%s\"?", kind_name, name,
		       nearest.best);
}

int nt_config_find_port(const struct navtty_config *config, const char *name)
{
	return find_named(config, NT_SECTION_PORT, name);
}

static int resolve_ports(const struct navtty_config *config, struct nt_param *param,
			 const struct nt_key *key)
{
	const char *list = param->text;
	char name[NT_WORD_SIZE];

	if (key->choices && !strcasecmp(list, key->choices[0]))
		return 0;
	if (key->type == NT_KEY_PORTS && !strcmp(list, "all")) {
		param->ports = nt_config_all_ports(config);
		return param->ports ? 0 : nt_fail(EINVAL, "there is no [port] at all");
	}
	while (nt_next_word(&list, name)) {
		int port = nt_config_find_port(config, name);

		if (port < 0)
			return -1;
		if (param->ports & BIT(port))
			return nt_fail(EINVAL, "\"%s\" is named twice", name);
		if (param->ports && key->type == NT_KEY_PORT)
			return nt_fail(EINVAL, "it takes one port only");
		param->ports |= BIT(port);
	}
	return 0;
}

static int resolve(const struct navtty_config *config, struct nt_param *param,
		   const struct nt_key *key)
{
	if (key->type == NT_KEY_PORT || key->type == NT_KEY_PORTS)
		return resolve_ports(config, param, key);
	if (key->type == NT_KEY_POINT && strcmp(param->text, "reference") != 0)
		return find_named(config, NT_SECTION_POINT, param->text) < 0 ? -1 : 0;
	return 0;
}

static void resolve_section(struct nt_loader *loader, struct nt_section *section)
{
	struct nt_key key;

	nt_for_each_key(key, section->kind) {
		struct nt_param *param = nt_key_param(&key, section);

		if (param->text && resolve(loader->config, param, &key))
			nt_loader_refuse(loader, param, key.name);
	}
}

void nt_config_check_references(struct nt_loader *loader)
{
	const struct navtty_config *config = loader->config;
	struct nt_section *section;

	if (!config->count[NT_SECTION_PORT] && !config->count[NT_SECTION_OUTPUT])
		nt_loader_error(loader, 1, "there is no [port NAME] and no [output NAME]");
	for (int kind = 0; kind < NT_SECTION_KINDS; kind++)
		nt_for_each_section(section, config, kind)
			resolve_section(loader, section);
}
