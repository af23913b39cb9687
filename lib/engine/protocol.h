/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The control socket, a SOCK_SEQPACKET. It is private to libnavtty. A client
 * sends one request, and gets an error number, a space and a text:
 *
 *   status         the status as JSON
 *   acknowledge N  nothing
 *   open PORT      NT_CONTROL_MAY_SEND or nothing. Each later message is a record
 *                  of the port, as /dev/navttyN has it, or bytes for its sensor.
 *                  If those cannot be sent, the daemon hangs up.
 */
#ifndef NAVTTY_LIB_ENGINE_PROTOCOL_H
#define NAVTTY_LIB_ENGINE_PROTOCOL_H

#include <navtty.h>
#include <sys/socket.h>
#include <sys/un.h>

#define NT_CONTROL_STATUS	"status"
#define NT_CONTROL_ACKNOWLEDGE	"acknowledge "
#define NT_CONTROL_OPEN		"open "
#define NT_CONTROL_MAY_SEND	"may send"

#define NT_CONTROL_SEND_MAX	4096
#define NT_CONTROL_REPLY_MAX	((size_t)128 * 1024)

/* Of @path, else of the environment's, else of the usual one */
int nt_control_address(struct sockaddr_un *address, const char *path);

#endif /* NAVTTY_LIB_ENGINE_PROTOCOL_H */
