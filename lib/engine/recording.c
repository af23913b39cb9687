// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The engine's recording. Each disk has its own recorder, so one that is missing stops no other. */
#include <sys/stat.h>
#include <syslog.h>

#include "engine.h"

struct recorder_request {
	char directory[NT_LABEL_SIZE];
	u64 rotate_s;
	u64 rotate_bytes;
};

/* It is not made: a disk that is not mounted must not fill the one beneath. */
static void *open_recorder(const void *data)
{
	const struct recorder_request *request = data;
	struct navtty_recorder *recorder;
	struct stat status;
	char cause[512];

	if (stat(request->directory, &status)) {
		nt_fail_errno("cannot use %s", request->directory);
		return NULL;
	}
	if (!S_ISDIR(status.st_mode)) {
		nt_fail(ENOTDIR, "%s is no directory", request->directory);
		return NULL;
	}
	recorder = navtty_recorder_new();
	if (!recorder)
		return NULL;
	navtty_recorder_set_rotation(recorder, request->rotate_s, request->rotate_bytes);
	if (!navtty_recorder_add_path(recorder, request->directory))
		return recorder;
	snprintf(cause, sizeof(cause), "%s", navtty_last_error());
	navtty_recorder_close(recorder);
	nt_fail(EIO, "%s", cause);
	return NULL;
}

static void close_recorder(void *recorder)
{
	navtty_recorder_close(recorder);
}

static const struct nt_job_ops recorder_job = {
	sizeof(struct recorder_request), open_recorder, close_recorder
};

static struct navtty_recorder *recorder_of(const struct nt_disk_copy *disk)
{
	return disk->resource.handle ?: disk->retiring;
}

static void describe_ports(struct navtty_engine *engine, struct navtty_recorder *recorder)
{
	const struct nt_port *port;

	nt_for_each(port, engine->plan, port)
		navtty_recorder_describe_port(recorder, port->number, port->section->name,
					      port->section->port.format.text);
}

static void retire(struct navtty_engine *engine, struct nt_disk_copy *disk)
{
	nt_job_close(engine->workers, &recorder_job, disk->retiring);
	disk->retiring = NULL;
}

static void configure_disk(struct navtty_engine *engine, struct nt_disk_copy *disk,
			   const struct nt_record_params *params, const char *directory)
{
	struct recorder_request request = {
		.rotate_s = (u64)params->rotate_minutes.number * 60,
		.rotate_bytes = (u64)params->rotate_mib.number << 20,
	};

	snprintf(request.directory, sizeof(request.directory), "%s", directory ?: "");
	if (!nt_resource_asks(&disk->resource, &request)) {
		if (disk->resource.handle)
			disk->retiring = disk->resource.handle;
		disk->resource.handle = NULL;
		disk->failing = false;
		nt_resource_release(engine, &disk->resource);
		if (directory && nt_resource_init(&disk->resource, &recorder_job, &request))
			nt_log(engine, LOG_ERR, "recording: %s", navtty_last_error());
		snprintf(disk->resource.label, sizeof(disk->resource.label), "recording");
	}
	if (recorder_of(disk))
		describe_ports(engine, recorder_of(disk));
}

void nt_recording_configure(struct navtty_engine *engine)
{
	const struct nt_record_params *params =
		&nt_engine_section(engine, NT_SECTION_RECORD)->record;

	configure_disk(engine, &engine->disks[0], params, params->directory.text);
	configure_disk(engine, &engine->disks[1], params, params->second_directory.text);
}

bool nt_recording_is_starting(const struct navtty_engine *engine)
{
	for (int i = 0; i < NT_DISKS; i++)
		if (engine->disks[i].resource.request && !engine->disks[i].resource.tried)
			return true;
	return false;
}

void nt_recording_write(struct navtty_engine *engine, const struct nt_port *port,
			const struct navtty_record *record)
{
	for (int i = 0; i < NT_DISKS; i++)
		if (recorder_of(&engine->disks[i]))
			navtty_recorder_write(recorder_of(&engine->disks[i]), port->number, record);
}

/* Nobody knows how much was missed, so the loss counts nothing. */
static void mark_gap(struct navtty_recorder *recorder, const struct nt_port *port)
{
	const struct navtty_loss loss = {};

	navtty_recorder_write_event(recorder, port->number, NAVTTY_RECORD_LOSS, &loss,
				    sizeof(loss));
}

void nt_recording_mark_gap(struct navtty_engine *engine, const struct nt_port *port)
{
	for (int i = 0; i < NT_DISKS; i++)
		if (recorder_of(&engine->disks[i]))
			mark_gap(recorder_of(&engine->disks[i]), port);
}

/* A recorder that starts after the ports has missed what they said when they opened. */
static void start_recording(struct navtty_engine *engine, struct nt_disk_copy *disk)
{
	const struct recorder_request *request = disk->resource.request;
	struct navtty_recorder *recorder = disk->resource.handle;
	const struct nt_port *port;

	describe_ports(engine, recorder);
	nt_for_each(port, engine->plan, port) {
		const struct navtty_line *line;

		if (!port->source)
			continue;
		line = navtty_source_get_line(port->source);
		if (line)
			navtty_recorder_write_event(recorder, port->number, NAVTTY_RECORD_LINE,
						    line, sizeof(*line));
		if (disk->resource.fault[0])
			mark_gap(recorder, port);
		navtty_recorder_write_event(recorder, port->number, NAVTTY_RECORD_CLOCK,
					    &engine->timing.status, sizeof(engine->timing.status));
	}
	nt_resource_confirm(engine, &disk->resource);
	nt_log(engine, LOG_INFO, "recording: to %s", request->directory);
}

const char *nt_recording_fault(const struct nt_disk_copy *disk)
{
	if (disk->resource.handle)
		return navtty_recorder_get_fault(disk->resource.handle);
	return disk->resource.fault[0] ? disk->resource.fault : NULL;
}

static void watch_disk(struct navtty_engine *engine, struct nt_disk_copy *disk)
{
	const char *fault = navtty_recorder_get_fault(disk->resource.handle);

	if (fault && !disk->failing)
		nt_log(engine, LOG_ERR, "recording: %s", fault);
	else if (!fault && disk->failing)
		nt_log(engine, LOG_WARNING, "recording: resumed, with the gap marked");
	disk->failing = fault;
}

void nt_recording_tend(struct navtty_engine *engine)
{
	bool failing = false;

	for (int i = 0; i < NT_DISKS; i++) {
		struct nt_disk_copy *disk = &engine->disks[i];

		if (nt_resource_tend(engine, &disk->resource))
			start_recording(engine, disk);
		if (disk->resource.tried || !disk->resource.request)
			retire(engine, disk);
		if (disk->resource.handle)
			watch_disk(engine, disk);
		failing = failing || disk->failing || disk->resource.fault[0];
	}
	nt_alarm_set(engine, &nt_engine_section(engine, NT_SECTION_RECORD)->record.alert, failing);
}

void nt_recording_release(struct navtty_engine *engine)
{
	for (int i = 0; i < NT_DISKS; i++) {
		retire(engine, &engine->disks[i]);
		nt_resource_release(engine, &engine->disks[i].resource);
	}
}
