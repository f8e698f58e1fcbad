// Web servers on the loopback address, for as long as a test runs.
import { once } from 'node:events';
import http from 'node:http';
import { onTestFinished } from 'vitest';

/** Gives its URL and the requests that it got. */
export async function serve(answer) {
  const requests = [];
  const server = http.createServer((request, response) => {
    requests.push({ url: request.url, ...request.headers });
    answer(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests, server };
}

/** Answers range requests, with at most `most` bytes each. `sent` counts them. */
export function withRanges(bytes, { most = bytes.length, headers = {} } = {}) {
  const answer = (request, response) => {
    const [start, last] = request.headers.range.match(/\d+/g).map(Number);
    if (start >= bytes.length) return response.writeHead(416, { 'content-range': `bytes */${bytes.length}` }).end();
    const part = bytes.subarray(start, Math.min(last + 1, start + most));
    answer.sent += part.length;
    const range = `bytes ${start}-${start + part.length - 1}/${bytes.length}`;
    response.writeHead(206, { 'content-range': range, ...headers }).end(part);
  };
  answer.sent = 0;
  return answer;
}

/** Runs the command without blocking, so that a server in this process can answer it. */
export async function runBeside(folder, args, whileRunning = () => {}) {
  const child = folder.start(args);
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output))
    child[name].on('data', (chunk) => {
      output[name] += chunk;
    });
  await whileRunning(child);
  const [status] = await once(child, 'close');
  return { status, ...output };
}
