/** The system closes the channel however the parent ends. A simulated mill has nothing to save. */
export function exitWithParent(): void {
  if (!process.send) return;
  process.on('disconnect', () => process.exit());
  if (!process.connected) process.exit();
  // The channel alone must not keep a process that has finished its work.
  process.channel?.unref();
}
