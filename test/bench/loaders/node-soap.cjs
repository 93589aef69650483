const { createClientAsync } = require("soap");

const httpClient = {
  request(url) {
    throw new Error(`Not a local file: ${url}`);
  },
};

void createClientAsync(process.argv[2], { httpClient });
