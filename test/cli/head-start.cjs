// Preloaded into the command. It holds the main thread back until the workers have done half of an errand, and says
// at the end how many of their messages were taken in.
const threads = process.getBuiltinModule("node:worker_threads");

if (threads.isMainThread) {
  const { receiveMessageOnPort, MessagePort } = threads;
  const { postMessage } = MessagePort.prototype;
  let received = 0;

  MessagePort.prototype.postMessage = function (message, ...rest) {
    postMessage.call(this, message, ...rest);
    const { progress } = message;
    const middle = progress && (progress[0] + message.texts.length) >> 1;
    while (progress && Atomics.load(progress, 1) > middle) Atomics.wait(progress, 1, progress[1], 10);
  };
  threads.receiveMessageOnPort = (port) => {
    const sent = receiveMessageOnPort(port);
    if (sent) received++;
    return sent;
  };
  process.on("exit", () => process.stderr.write(`${received} from workers\n`));
}
