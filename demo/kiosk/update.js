// Has the worker look for a new version, and restarts the page in it. This is a script of its own, so that a
// mistake in main.js cannot stop its correction from arriving.

const CHECK_MS = 60_000;

const { serviceWorker } = navigator;
if (serviceWorker) {
  serviceWorker.onmessage = ({ data }) => data === 'updated' && location.reload();
  const check = async () => {
    try {
      const registration = await serviceWorker.register('worker.js');
      registration.active?.postMessage('check');
      await registration.update();
    } catch {
      // The server is down, so the saved version goes on.
    }
  };
  check();
  setInterval(check, CHECK_MS);
}
