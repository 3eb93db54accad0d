import { Button, Group, Modal } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { type ReactNode, useState } from 'react';
import { useMay } from '../api/session.js';
import type { Route } from '../api/types.js';
import { useSubmission } from '../api/use-submission.js';
import { type Entries, Form } from './form.js';
import { ChangeFailure } from './states.js';

export const announce = (message: string) =>
  void notifications.show({ message, role: 'status', withBorder: true, withCloseButton: false });

/** For a failure that has no place of its own on the page. It stays until it is closed. */
export const complain = (title: string, message: string) =>
  void notifications.show({
    title,
    message,
    color: 'red',
    role: 'alert',
    withBorder: true,
    autoClose: false,
    closeButtonProps: { 'aria-label': 'Close' },
  });

type Send<Result> = (entries: Entries, idempotencyKey: string) => Promise<Result>;

interface Props<Result> {
  /** The route that `send` calls. Those who may not call it see nothing. */
  route: Route;
  label: string;
  /** The dialog's question, and the button that answers it. */
  title: string;
  confirm?: string;
  primary?: boolean;
  danger?: boolean;
  wide?: boolean;
  /** Undefined while there is nothing fit to send, which disables the button. */
  send: Send<Result> | undefined;
  /** False while the open dialog has nothing to confirm. */
  ready?: boolean;
  /** What to say once it is done. */
  done: string | ((result: Result) => string);
  onOpen?: () => void;
  onDone?: (result: Result) => void;
  /** What will happen, in plain words, and any inputs. */
  children: ReactNode;
}

const notReady = () => Promise.reject(new Error('It is not ready to be sent.'));

/** A button that asks before it changes anything. */
export function Action<Result>(props: Props<Result>) {
  const {
    route,
    label,
    title,
    confirm = label,
    primary,
    danger,
    wide,
    send,
    ready = true,
    done,
    onOpen,
    onDone,
    children,
  } = props;
  const [opened, setOpened] = useState(false);
  const { submit, isPending, error } = useSubmission(send ?? notReady, (result: Result) => {
    setOpened(false);
    announce(typeof done === 'string' ? done : done(result));
    onDone?.(result);
  });
  if (!useMay()(route)) return null;

  function open(): void {
    onOpen?.();
    setOpened(true);
  }
  const close = () => !isPending && setOpened(false);
  return (
    <>
      <Button variant={primary ? 'filled' : 'default'} disabled={!send} onClick={open}>
        {label}
      </Button>
      <Modal opened={opened} onClose={close} title={<b>{title}</b>} size={wide ? 900 : 520} closeOnClickOutside={false}>
        <Form onSubmit={(entries) => ready && submit(entries)}>
          {children}
          <ChangeFailure error={error} />
          <Group justify="end" gap="xs">
            <Button variant="default" disabled={isPending} onClick={close}>
              Go back
            </Button>
            <Button type="submit" color={danger ? 'red' : undefined} disabled={!ready} loading={isPending}>
              {confirm}
            </Button>
          </Group>
        </Form>
      </Modal>
    </>
  );
}
