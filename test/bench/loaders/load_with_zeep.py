import sys

from zeep import Client, Transport


class LocalFiles(Transport):
    def _load_remote_data(self, url):
        raise OSError(f"Not a local file: {url}")


Client(sys.argv[1], transport=LocalFiles())
