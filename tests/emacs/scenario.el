;;; Two files in a real Eglot. An error ends Emacs with a failure.  -*- lexical-binding: t -*-

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 60)))
    (while (not (funcall condition))
      (when (> (float-time) deadline) (error "Never happened: %s" what))
      (accept-process-output nil 0.05))))

(defun visit (name)
  (find-file name)
  ;; In batch mode no command loop runs this hook, on which `eglot-ensure' waits.
  (run-hooks 'post-command-hook)
  (wait-for "Eglot attaches" #'eglot-managed-p)
  (flymake-start))

(defun go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun idle ()
  "Do what an idle Emacs would: Eglot sends its changes on an idle timer."
  (mapc #'timer-event-handler (copy-sequence timer-idle-list)))

(defun wait-for-errors (name count)
  (idle)
  (with-current-buffer name
    (wait-for (format "%s has %d errors" name count)
              (lambda () (flymake-start) (= (length (flymake-diagnostics)) count)))))

(visit "b.fickle")
(visit "a.fickle")

(go-to "ring")
(let (shown)
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
  (wait-for "a hover" (lambda () shown))
  (unless (and (string-match-p "int ring() ⟨{}, {}⟩" shown) (not (string-match-p "`" shown)))
    (error "The hover reads: %s" shown)))

(delete-char 1)
(insert "s")
(wait-for-errors "b.fickle" 1)

(switch-to-buffer "b.fickle")
(go-to "ring")
(let ((last-nonmenu-event ?x) ; or Eglot would open a menu
      (completing-read-function (lambda (_ titles &rest _) (caar titles))))
  (eglot-code-actions (point) (point) "quickfix" t))
(wait-for-errors "b.fickle" 0)
(go-to "a.sing()")

(visit "c.statej")
(wait-for-errors "c.statej" 1)
(unless (string-match-p "no state" (flymake-diagnostic-text (car (flymake-diagnostics))))
  (error "It is not read as StateJ: %s" (flymake-diagnostic-text (car (flymake-diagnostics)))))
