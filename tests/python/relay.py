"""A link between a client and a test's server, which the test can cut."""
import contextlib
import math
import select
import socket
import socketserver
import threading


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, server):
        super().__init__(("127.0.0.1", 0), None)
        self.address = f"127.0.0.1:{self.server_address[1]}"
        self.server = server  # New connections go to this one. With None they are closed.
        self.bytes_until_cut = math.inf  # Counted both ways.
        self.cut_count = 0
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def finish_request(self, near, _):
        if (server := self.server) is None:
            return
        host, port = server.address.split(":")
        with contextlib.suppress(OSError), socket.create_connection((host, int(port))) as far:
            while True:
                source = select.select([near, far], [], [])[0][0]
                if not (data := source.recv(65536)):
                    return
                self.bytes_until_cut -= len(data)
                if self.bytes_until_cut < 0:
                    self.bytes_until_cut = math.inf
                    self.cut_count += 1
                    return
                (far if source is near else near).sendall(data)
